# For FetchContent and add_subdirectory, to which it gives what find_package(xfold) does.
#
# xfold is built with Meson. This runs that while CMake configures, for the machine that does the
# building, and installs the result inside the build folder. Only the runtime is compiled by CMake,
# so that it suits a cross build too.
cmake_minimum_required(VERSION 3.20...3.25)
if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  message(FATAL_ERROR "xfold itself is built with Meson: run `meson setup build`. "
    "This file is for projects that take it with FetchContent.")
endif()
project(xfold C)

set(XFOLD_MESON_OPTIONS "" CACHE STRING "Options for xfold's own build, such as -Djit=disabled")
find_program(XFOLD_MESON meson NO_CMAKE_FIND_ROOT_PATH)

function(_xfold_run_meson)
  # In a cross build the environment's compiler may be the target's.
  if(CMAKE_CROSSCOMPILING)
    set(native --unset=CC --unset=CFLAGS --unset=LDFLAGS --unset=PKG_CONFIG_LIBDIR
      --unset=PKG_CONFIG_SYSROOT_DIR)
  endif()
  set(output "Meson is not installed.")
  set(failed TRUE)
  if(XFOLD_MESON)
    execute_process(COMMAND "${CMAKE_COMMAND}" -E env --unset=DESTDIR ${native} "${XFOLD_MESON}" ${ARGN}
      WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
      RESULT_VARIABLE failed OUTPUT_VARIABLE output ERROR_VARIABLE output)
  endif()
  if(failed)
    message(NOTICE "${output}")
    message(FATAL_ERROR "xfold could not be built. It needs Meson, flex, bison, expat, libyaml and "
      "liblzf; on Debian: apt install meson pkgconf flex bison libexpat1-dev libyaml-dev "
      "liblzf-dev. Or install xfold, and use find_package(xfold).")
  endif()
endfunction()

set(build "${CMAKE_CURRENT_BINARY_DIR}/meson")
set(prefix "${CMAKE_CURRENT_BINARY_DIR}/prefix")
if(EXISTS "${build}/build.ninja")
  _xfold_run_meson(configure "${build}" -Dtests=disabled ${XFOLD_MESON_OPTIONS})
else()
  _xfold_run_meson(setup "${build}" "--prefix=${prefix}" --libdir=lib -Dtests=disabled -Ddebug=false
    ${XFOLD_MESON_OPTIONS})
endif()
message(STATUS "Building xfold")
_xfold_run_meson(install -C "${build}" --only-changed)

add_library(xfold-rt STATIC runtime/pool.c runtime/processor.c)
add_library(xfold::rt ALIAS xfold-rt)
set_target_properties(xfold-rt PROPERTIES C_STANDARD 11 POSITION_INDEPENDENT_CODE ON)
target_include_directories(xfold-rt INTERFACE "${prefix}/include")
if(NOT WIN32)
  target_link_libraries(xfold-rt PUBLIC m -pthread)
endif()

set(XFOLD_EXECUTABLE "${prefix}/bin/xfold${CMAKE_HOST_EXECUTABLE_SUFFIX}" CACHE FILEPATH
  "The xfold command, for the machine that does the building")
include("${prefix}/lib/cmake/xfold/xfoldConfig.cmake")
if(TARGET xfold::xfold AND NOT CMAKE_CROSSCOMPILING)
  set_target_properties(xfold::xfold PROPERTIES IMPORTED_GLOBAL ON)
endif()
