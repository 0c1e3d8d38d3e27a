cmake_minimum_required(VERSION 3.18)
project(shadelua VERSION 0.1.0 LANGUAGES C DESCRIPTION "Real-time shading in Lua and GLSL")

option(SHADELUA_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(SHADELUA_WERROR "Treat compiler warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_package(PkgConfig REQUIRED)
pkg_search_module(LUA REQUIRED IMPORTED_TARGET lua5.4 lua-5.4 lua54 lua>=5.4)
pkg_check_modules(LIBRARIES REQUIRED IMPORTED_TARGET glfw3 jansson libuv stb assimp)
find_path(CGLM_INCLUDE_DIR cglm/cglm.h REQUIRED)
find_package(Threads REQUIRED)

# The OpenGL and EGL loader is generated offline, from the specifications that glad ships.
find_program(GLAD glad REQUIRED)
set(GLAD_DIR ${CMAKE_BINARY_DIR}/glad)
set(GLAD_EXTENSIONS
    GL_KHR_debug GL_EXT_texture_filter_anisotropic EGL_EXT_platform_base EGL_EXT_platform_device
    EGL_EXT_device_enumeration EGL_MESA_platform_surfaceless)
list(JOIN GLAD_EXTENSIONS "," GLAD_EXTENSIONS)
add_custom_command(
  OUTPUT ${GLAD_DIR}/src/gl.c ${GLAD_DIR}/src/egl.c
  COMMAND ${GLAD} --quiet --reproducible --out-path ${GLAD_DIR} --api gl:core=4.6,egl=1.5
          --extensions ${GLAD_EXTENSIONS} c --loader
  COMMENT "Generating the OpenGL loader"
  VERBATIM)
add_library(glad STATIC ${GLAD_DIR}/src/gl.c ${GLAD_DIR}/src/egl.c)
target_include_directories(glad SYSTEM PUBLIC ${GLAD_DIR}/include)
target_link_libraries(glad PUBLIC ${CMAKE_DL_LIBS})

file(GLOB_RECURSE SOURCES CONFIGURE_DEPENDS runtime/*.c)
add_executable(shadelua ${SOURCES})
target_include_directories(shadelua PRIVATE runtime)
target_include_directories(shadelua SYSTEM PRIVATE ${CGLM_INCLUDE_DIR})
target_compile_definitions(shadelua PRIVATE SHADELUA_VERSION="${PROJECT_VERSION}")
target_link_libraries(shadelua PRIVATE glad PkgConfig::LUA PkgConfig::LIBRARIES Threads::Threads)
if(NOT MSVC)
  target_link_libraries(shadelua PRIVATE m)
  target_compile_options(shadelua PRIVATE -Wall -Wextra -Wshadow -Wno-missing-field-initializers
                                          $<$<BOOL:${SHADELUA_WERROR}>:-Werror>)
endif()
if(SHADELUA_SANITIZE)
  set(SANITIZERS -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  target_compile_options(shadelua PRIVATE ${SANITIZERS} -g -O1 -fno-omit-frame-pointer)
  target_link_options(shadelua PRIVATE ${SANITIZERS})
endif()

# A build links to the built-in files, so that editing one reloads it. An install has copies.
file(MAKE_DIRECTORY ${CMAKE_BINARY_DIR}/share/shadelua)
foreach(folder lua shaders examples)
  file(CREATE_LINK ${CMAKE_SOURCE_DIR}/${folder} ${CMAKE_BINARY_DIR}/share/shadelua/${folder} SYMBOLIC)
  install(DIRECTORY ${folder} DESTINATION share/shadelua)
endforeach()
install(TARGETS shadelua DESTINATION bin)
install(FILES README.md LICENSE DESTINATION share/doc/shadelua)
install(DIRECTORY docs DESTINATION share/doc/shadelua)

enable_testing()
add_subdirectory(tests)
