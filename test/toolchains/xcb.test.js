/** XCB under each toolchain, with its real headers. */
import { expect } from 'chai';
import { COMPILERS, PER_VERSION, useProject } from './project.js';
import { build, fileFor, testBuilds } from './window-builds.js';

describe('XCB', () => {
  const project = useProject();
  // The project's own folder is among those that are searched.
  before(() => project.shell('ln -s /usr/include/xcb xcb'));

  testBuilds(project, 'xcb', [
    ['wasi', 'xcb-echo.c -lxcb', '--xcb'],
    ['emscripten', '-O2 xcb-echo.c -lxcb', '--xcb'],
    ['emscripten', 'xcb-echo.c -lxcb', '--xcb --threads'],
  ]);

  for (const toolchain of Object.keys(COMPILERS)) {
    describe(`linked for ${toolchain}`, () => {
      it(`can be opened with dlopen, and names a call that it lacks${toolchain === 'wasi' ? '' : ` ${PER_VERSION}`}`, async () => {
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
        await build(project, toolchain, 'opener.c', '--xcb');
        const { code, stderr } = await project.run(fileFor(toolchain));
        expect([code, /xcb_create_gc/.test(stderr)], stderr).to.deep.equal([42, true]);
      });

      it('fails to link a call that it lacks', async () => {
        project.write('lacks.c', '#include <xcb/xcb.h>\nint main(void) { xcb_bell(0, 0); }');
        expect(await build(project, toolchain, 'lacks.c', '--xcb').then(String, ({ message }) => message)).to.match(
          /undefined symbol: xcb_bell/,
        );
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
