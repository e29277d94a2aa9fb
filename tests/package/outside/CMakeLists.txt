cmake_minimum_required(VERSION 3.18)
project(outside LANGUAGES C)

find_package(pcover 1.0 REQUIRED)
add_executable(serial serial.c)
target_link_libraries(serial PRIVATE pcover::pcover)
