# shellcheck shell=bash
# Finds what a job lacks, and on Debian installs it. Everything goes by its Debian package's name.

has_command() {
    command -v "$1" >/dev/null
}

has_library() {
    pkg-config --exists "$1" 2>/dev/null
}

# compiles COMPILER SOURCE [FLAG...]: whether a program that starts with SOURCE builds.
compiles() {
    printf '%s\nint main(void) { return 0; }\n' "$2" |
        "$1" -x c - -o /dev/null "${@:3}" 2>/dev/null
}

# Debian's Python modules are for its own interpreter, whichever comes first on the PATH.
has_python_module() {
    local python=/usr/bin/python3
    [ -x $python ] || python=python3
    # Finding it is enough, and importing some takes seconds.
    $python -c "import importlib.util; assert importlib.util.find_spec('$1')" 2>/dev/null
}

# Asks whether the thing works, not who installed it. Most packages are named after their command.
is_present() {
    case $1 in
    gcc) has_command "${CC:-cc}" ;;
    g++) has_command "${CXX:-c++}" ;;
    libc6-dev) compiles "${CC:-cc}" '#include <stdio.h>' ;;
    ninja-build) has_command ninja ;;
    pkgconf) has_command pkg-config ;;
    llvm-dev) compgen -G '/usr/lib/llvm-*/include/llvm-c/LLJIT.h' >/dev/null ||
        [ -e "$(llvm-config --includedir 2>/dev/null)/llvm-c/LLJIT.h" ] ;;
    llvm-22-dev) has_command llvm-config-22 &&
        [ -e "$(llvm-config-22 --includedir)/llvm-c/LLJIT.h" ] ;;
    libclang-rt-dev) compiles clang '' -fsanitize=address ;;
    libcunit1-dev) has_library cunit ;;
    libexpat1-dev) has_library expat ;;
    liblzf-dev) has_library liblzf ;;
    libyaml-dev) has_library yaml-0.1 ;;
    libpng-dev) has_library libpng ;;
    libcglm-dev) has_library cglm ;;
    libeigen3-dev) has_library eigen3 ;;
    libglm-dev) has_library glm ;;
    liborocos-kdl-dev) has_library orocos-kdl ;;
    libopencv-core-dev) has_library opencv4 || [ -e /usr/include/opencv4/opencv2/core.hpp ] ;;
    libopencv-calib3d-dev) has_library opencv4 || [ -e /usr/include/opencv4/opencv2/calib3d.hpp ] ;;
    time) [ -x /usr/bin/time ] ;;
    zlib1g-dev) has_library zlib ;;
    libzstd-dev) has_library libzstd ;;
    assimp-utils) has_command assimp ;;
    graphviz) has_command dot ;;
    liburdfdom-tools) has_command check_urdf ;;
    python3-pykdl) has_python_module PyKDL ;;
    python3-opencv) has_python_module cv2 ;;
    python3-venv) has_python_module ensurepip ;;
    python3-dev) has_library python3 ;;
    python3-*) has_python_module "${1#python3-}" ;;
    glslang-tools) has_command glslangValidator ;;
    libegl-dev) has_library egl ;;
    libgles-dev) has_library glesv2 ;;
    libegl-mesa0) compgen -G '/usr/share/glvnd/egl_vendor.d/*mesa*' >/dev/null ;;
    libgl1-mesa-dri) compgen -G '/usr/lib*/dri/swrast*' >/dev/null ||
        compgen -G '/usr/lib/*/dri/swrast*' >/dev/null ;;
    nodejs) has_command node ;;
    wasi-libc | libclang-rt-14-dev-wasm32) compiles clang "" --target=wasm32-wasi ;;
    wine64) compgen -G '/usr/lib*/wine/wine64' >/dev/null || has_command wine64 ;;
    gcc-mingw-w64-x86-64-win32) has_command x86_64-w64-mingw32-gcc ;;
    debhelper) has_command dh ;;
    qemu-user) has_command qemu-aarch64 ;;
    gcc-aarch64-linux-gnu) has_command aarch64-linux-gnu-gcc ;;
    libc6-dev-arm64-cross) compiles aarch64-linux-gnu-gcc '#include <stdio.h>' ;;
    gcc-arm-none-eabi) has_command arm-none-eabi-gcc ;;
    *) has_command "$1" ;;
    esac
}

install_packages() {
    local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
    [ "$(id -u)" -eq 0 ] || apt=(sudo "${apt[@]}")
    echo "Installing $*"
    quietly "${apt[@]}" update
    quietly "${apt[@]}" install -y --no-install-recommends "$@"
}

# need PACKAGE...: what building xfold takes, and these.
need() {
    local package missing=()
    for package in "${build_packages[@]}" "$@"; do
        [[ " ${XFOLD_DEV_PACKAGES:-} " != *" $package "* ]] || continue
        export XFOLD_DEV_PACKAGES+=" $package" # so that no later job asks again
        is_present "$package" || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    if grep -qsx ID=debian /etc/os-release && { [ "$(id -u)" -eq 0 ] || has_command sudo; }; then
        install_packages "${missing[@]}"
    else
        echo "./dev: install these, named here as Debian names them, and run it again:" >&2
        echo "    ${missing[*]}" >&2
        exit 1
    fi
}

# need_npm NAME VERSION: the tests that use it skip if it cannot be had.
need_npm() {
    # shellcheck disable=SC2154 # common.sh sets it
    local folder=$cache/npm/$1-$2
    [ -d "$folder/node_modules/$1" ] ||
        quietly npm install --prefix "$folder" --ignore-scripts --no-audit "$1@$2" || true
    export NODE_PATH=$folder/node_modules${NODE_PATH:+:$NODE_PATH}
}

# shellcheck disable=SC2034 # read by the jobs
{
    build_packages=(gcc libc6-dev meson ninja-build pkgconf flex bison libexpat1-dev liblzf-dev
        libyaml-dev)
    # The last three let the JIT module link just the parts of LLVM that it uses.
    llvm_packages=(llvm-dev g++ zlib1g-dev libzstd-dev)
    shader_packages=(glslang-tools spirv-cross python3-moderngl libegl-mesa0 libgl1-mesa-dri
        libegl-dev libgles-dev nodejs npm)
    test_packages=("${llvm_packages[@]}" "${shader_packages[@]}" ccache clang make libcunit1-dev
        libpng-dev graphviz assimp-utils liburdfdom-tools vim mypy python3
        python3-{numpy,scipy,opencv,pykdl,yaml,distributed,dev,venv,mesonpy})
    newest_packages=(clang-22 llvm-22-dev)
    windows_packages=(gcc-mingw-w64-x86-64-win32 wine wine64)
    cross_packages=(qemu-user gcc-aarch64-linux-gnu libc6-dev-arm64-cross gcc-arm-none-eabi lld
        wasi-libc libclang-rt-14-dev-wasm32 "${windows_packages[@]}")
    deb_packages=("${llvm_packages[@]}" debhelper make)
    installed_packages=("${deb_packages[@]}" python3-pip qemu-user gcc-aarch64-linux-gnu
        libc6-dev-arm64-cross git cmake)
    bench_packages=("${llvm_packages[@]}" python3 clang libglm-dev libeigen3-dev libcglm-dev
        libopencv-core-dev libopencv-calib3d-dev liborocos-kdl-dev time ccache
        python3-{dev,numpy,scipy,opencv})
    fuzz_packages=(ccache clang libclang-rt-dev)
    lint_packages=("${test_packages[@]}" "${bench_packages[@]}" git clang-format clang-tidy
        shellcheck flake8 mypy mandoc gcc-mingw-w64-x86-64-win32)
    all_packages=("${lint_packages[@]}" "${newest_packages[@]}" "${cross_packages[@]}"
        "${installed_packages[@]}" "${fuzz_packages[@]}")
}
