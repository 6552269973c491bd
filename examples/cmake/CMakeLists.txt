cmake_minimum_required(VERSION 3.20)
project(reach C CXX)

find_package(xfold 0.1 REQUIRED)

add_executable(reach reach.cpp)
xfold_generate(reach crane.xf)
