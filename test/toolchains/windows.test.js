/** GLFW, SDL and XCB under each toolchain, with the real headers of the first and the last. */
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { LIBRARIES, windowSuite } from '../support/window-suite.js';
import { createProject, EMSCRIPTEN_MAJOR } from './project.js';

const STRICT = '-Wall -Wextra -Werror -Wl,--fatal-warnings -I . -I "$VULKAN_SDK/include"';
const COMPILERS = { wasi: 'clang --target=wasm32-wasi', emscripten: 'emcc' };
const SDL = '-std=gnu2x sdl/events.c sdl/video.c sdl/echo.c';
const JSPI = EMSCRIPTEN_MAJOR >= 4 ? '--jspi' : '';

describe('A window library', () => {
  let project;
  before(async () => {
    project = await createProject('webgpu-wsi проект ');
    await project.shell('mkdir x && ln -s /usr/include/xcb x/xcb');
  });
  after(() => rmSync(project.folder, { recursive: true, force: true }));

  const fileFor = (toolchain) => (toolchain === 'wasi' ? 'app.wasm' : 'app.mjs');
  const build = (toolchain, words, options = '') =>
    project.shell(
      `${COMPILERS[toolchain]} ${STRICT} -I x ${words} $(npx webgpu-wsi flags ${toolchain} ${options}) -o ${fileFor(toolchain)}`,
    );
  const failureOf = (promise) =>
    promise.then(
      () => 'It has not failed',
      ({ message }) => message,
    );

  const WITH_THREADS = [
    ['glfw', 'emscripten', 'glfw-echo.c', '--threads'],
    ['xcb', 'emscripten', 'xcb-echo.c -lxcb', '--xcb --threads'],
    ['sdl', 'emscripten', SDL, '--sdl2 --threads'],
  ];
  const BUILDS = [
    ['glfw', 'emscripten', '-O2 glfw-echo.c -lglfw'],
    ...(JSPI ? [['glfw', 'emscripten', 'glfw-echo.c', JSPI]] : []),
    ['xcb', 'wasi', 'xcb-echo.c -lxcb', '--xcb'],
    ['xcb', 'emscripten', '-O2 xcb-echo.c -lxcb', '--xcb'],
    ['sdl', 'emscripten', `-O2 ${SDL}`, `--sdl2 ${JSPI}`],
    ['sdl', 'emscripten', `-O0 -DSDL3 ${SDL}`, '--sdl3'],
    ...(EMSCRIPTEN_MAJOR >= 4 ? WITH_THREADS : []),
  ];
  for (const [library, toolchain, words, options = ''] of BUILDS) {
    describe(`${library} for ${toolchain} ${options}`.trim(), () => {
      before(() => build(toolchain, words, options));
      const root = () => join(project.folder, 'node_modules/webgpu-wsi');
      windowSuite(LIBRARIES[library], () => [fileFor(toolchain), { cwd: project.folder, root: root() }]);

      if (library !== 'sdl') return;
      it("leaves a window without Vulkan to SDL's driver, and wakes for a timer's event", async () => {
        const stdout = 'canvas 1\ndriver listens\ndriver stops\ntimer\n';
        expect(await project.run('app.mjs', '--', 'rest')).to.include({ code: 0, stdout });
      });
    });
  }

  it("has every call of Emscripten's glfw3.h, with its signature", async () => {
    await project.shell(`echo '#include <GLFW/glfw3.h>' | emcc -E -DGLFW_INCLUDE_VULKAN ${STRICT} -w -x c - -o glfw.i`);
    const header = readFileSync(join(project.folder, 'glfw.i'), 'utf8');
    const calls = [...header.matchAll(/ (glfw\w+)\(([^)]+)\);/g)]
      .filter(([, name]) => name !== 'glfwGetProcAddress')
      .map(([, name, parameters]) => `${name}(${parameters === 'void' ? '' : parameters.split(',').map(() => 0)});`);
    expect(calls.length).to.be.above(90);
    const body = `int main(int argc, char** argv) { if (argc > 99 && argv) { ${calls.join('\n')} } }`;
    project.write('all.c', `#define GLFW_INCLUDE_VULKAN\n#include <GLFW/glfw3.h>\n${body}\n`);
    await build('emscripten', 'all.c');
  });

  it('keeps an OpenGL context for a GLFW window that asks for one, and a definition of the program’s own', async () => {
    project.write(
      'gl.c',
      `#include <GLFW/glfw3.h>
      const char* glfwGetVersionString(void) { return "own"; }
      int main(void) {
          GLubyte pixel[4];
          glfwInit();
          glfwMakeContextCurrent(glfwCreateWindow(8, 8, "", 0, 0));
          glClearColor(0, 0.2f, 0, 1);
          glClear(GL_COLOR_BUFFER_BIT);
          glReadPixels(1279, 719, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
          return pixel[1] + (*glfwGetVersionString() == 'o');
      }`,
    );
    await build('emscripten', 'gl.c');
    expect(await project.run('app.mjs')).to.include({ code: 52 });
  });

  it("gives SDL's header the handles of a desktop", async () => {
    project.write(
      'sdl.cpp',
      `#ifndef NO_SDL_VULKAN_TYPEDEFS\n#error It would declare a surface as an integer\n#endif
      bool create(VkInstance, VkPhysicalDevice, const VkAllocationCallbacks*, VkSurfaceKHR*);
      #include <vulkan/vulkan.h>\nVkSurfaceKHR surface = nullptr;`,
    );
    await project.shell(
      'em++ -Werror -I "$VULKAN_SDK/include" -c sdl.cpp $(npx webgpu-wsi flags emscripten --desktop --sdl3 --cflags)',
    );
  });

  for (const toolchain of Object.keys(COMPILERS)) {
    describe(`xcb for ${toolchain}`, () => {
      it('can be opened with dlopen, and names a call that it lacks', async () => {
        project.write(
          'opener.c',
          `#include <dlfcn.h>
          #include <string.h>
          #include <xcb/xcb.h>
          int main(void) {
              void* library = dlopen("libxcb.so.1", RTLD_NOW);
              xcb_connection_t* (*connect)(const char*, int*) = dlsym(library, "xcb_connect");
              xcb_generic_event_t* (*poll)(xcb_connection_t*) = dlsym(library, "xcb_poll_for_event");
              if (!library || dlopen("libxcb-keysyms.so.1", RTLD_NOW) || poll(connect(0, 0))) return 1;
              if (strcmp(dlerror(), "Only the Vulkan loader and libxcb.so can be opened")) return 3;
              return dlsym(library, "xcb_create_gc") ? 2 : 42;
          }`,
        );
        await build(toolchain, 'opener.c', '--xcb');
        const { code, stderr } = await project.run(fileFor(toolchain));
        expect([code, /xcb_create_gc/.test(stderr)], stderr).to.deep.equal([42, true]);
      });

      it('fails to link a call that it lacks', async () => {
        project.write('lacks.c', '#include <xcb/xcb.h>\nint main(void) { xcb_bell(0, 0); }');
        expect(await failureOf(build(toolchain, 'lacks.c', '--xcb'))).to.match(/undefined symbol: xcb_bell/);
      });

      it('is found by CMake, in each way that projects look for it', async () => {
        const WAYS = {
          package: ['find_package(XCB REQUIRED COMPONENTS XCB)', 'XCB::XCB'],
          variables: ['include_directories(${XCB_INCLUDE_DIRS})', '${XCB_LIBRARIES}'],
          search: ['find_path(H xcb/xcb.h REQUIRED)\nfind_library(L xcb REQUIRED)', '${L}'],
          pkgconfig: ['find_package(PkgConfig)\npkg_check_modules(PC REQUIRED IMPORTED_TARGET xcb)', 'PkgConfig::PC'],
          name: ['', 'xcb'],
        };
        const lines = Object.entries(WAYS).flatMap(([name, [search, library]]) => [
          search,
          `add_executable(by-${name} connects.c)`,
          `target_link_libraries(by-${name} ${library} Vulkan::Vulkan)`,
        ]);
        const top = ['cmake_minimum_required(VERSION 3.10)', 'project(app C)', 'find_package(Vulkan REQUIRED)'];
        project.write('CMakeLists.txt', [...top, ...lines].join('\n'));
        project.write(
          'connects.c',
          '#include <xcb/xcb.h>\nint main(void) { return xcb_flush(xcb_connect(0, 0)) + 6; }',
        );
        const cmake =
          toolchain === 'wasi'
            ? 'cmake -DCMAKE_SYSTEM_NAME=Generic -DCMAKE_C_COMPILER=clang -DCMAKE_C_COMPILER_TARGET=wasm32-wasi'
            : 'emcmake cmake';
        const folder = '"$PWD/node_modules/webgpu-wsi/native/cmake"';
        await project.shell(`rm -rf build; ${cmake} -B build -DCMAKE_MODULE_PATH=${folder} -DWEBGPU_WSI_OPTIONS=xcb
          cmake --build build`);
        expect(await project.run(`build/by-pkgconfig${toolchain === 'wasi' ? '' : '.js'}`)).to.include({ code: 7 });
      });
    });
  }
});
