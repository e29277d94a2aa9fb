cmake_minimum_required(VERSION 3.18)
file(READ include/pcover/version.h version)
string(REGEX MATCH "[0-9]+[.][0-9]+[.][0-9]+" version "${version}")
project(pcover VERSION ${version} LANGUAGES C
        DESCRIPTION "Exact parallel solver for partial cover problems")

option(PCOVER_TESTS "Build the tests" ON)
option(PCOVER_WERROR "Treat warnings as errors" OFF)
option(PCOVER_SANITIZE "Build with ASan and UBSan" OFF)

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

add_compile_options(-Wall -Wextra -Wconversion -Wshadow -fopenmp-simd)
add_compile_definitions(_POSIX_C_SOURCE=200809L)
if(PCOVER_WERROR)
  add_compile_options(-Werror)
endif()
if(PCOVER_SANITIZE)
  # Unoptimised the suite is too slow, and fully optimised its build is.
  set(CMAKE_C_FLAGS_RELEASE "-O1 -g1 -fno-omit-frame-pointer") # without NDEBUG: assertions are on
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
  add_compile_definitions(PCOVER_SANITIZED)
endif()

include(src/package/dependencies.cmake)

# Everything below the command line, compiled once for the program, the library and the tests.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.c)
list(FILTER sources EXCLUDE REGEX "/src/cli/[^/]*$")
include(src/package/page.cmake)
if(SKBUILD)
  include(src/package/python.cmake)
  return()
endif()
list(FILTER sources EXCLUDE REGEX "/absent[.]c$") # they stand in for a missing MPI or HDF5
add_library(objects OBJECT ${sources})
target_include_directories(objects PUBLIC include src)
target_link_libraries(objects PRIVATE MPI::MPI_C HDF5::HDF5 ${PCOVER_LIBRARIES})
set_target_properties(objects PROPERTIES POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden)

# An archive gives each program only the files it needs. Whoever links it adds an HDF5.
add_library(core STATIC $<TARGET_OBJECTS:objects>)
target_include_directories(core PUBLIC include src)
target_link_libraries(core PUBLIC MPI::MPI_C ${PCOVER_LIBRARIES})

# The program holds the library's code itself: it starts sooner, and under SimGrid only an
# executable's own data is private to each rank.
file(GLOB cli_sources CONFIGURE_DEPENDS src/cli/*.c)
add_executable(pcover ${cli_sources})
target_link_libraries(pcover PRIVATE core ${PCOVER_PROGRAM_HDF5})
if(PCOVER_STATIC_CXX_RUNTIME AND NOT PCOVER_SANITIZE AND NOT PCOVER_SIMULATED)
  target_link_options(pcover PRIVATE -static-libgcc) # one library less to load
endif()
if(PCOVER_SIMULATED)
  return()
endif()

add_library(library SHARED $<TARGET_OBJECTS:objects>)
target_link_libraries(library PRIVATE MPI::MPI_C HDF5::HDF5 ${PCOVER_LIBRARIES})
target_link_options(library PRIVATE
                    LINKER:--version-script=${PROJECT_SOURCE_DIR}/src/package/exports.map)
set_target_properties(library PROPERTIES OUTPUT_NAME pcover EXPORT_NAME pcover
                      VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

include(src/package/install.cmake)

if(PCOVER_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
