/** What a desktop project brings along: its handles, its warnings, its shell and its CMakeLists.txt. */
import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { ROOT } from '../../tools/browser/server.ts';
import { writeFiles } from '../support/command.js';
import { EMSCRIPTEN_MAJOR, PER_VERSION, useProject } from './project.js';

const INCLUDES = '-I . -I "$VULKAN_SDK/include"';
const PACKAGE = '"$PWD/node_modules/webgpu-wsi/native/cmake"';
const WASI_TARGETS = ['C', 'CXX'].map((language) => `-DCMAKE_${language}_COMPILER_TARGET=wasm32-wasi`).join(' ');
const TOOLCHAINS = {
  wasi: {
    c: 'clang --target=wasm32-wasi',
    cpp: 'clang++ --target=wasm32-wasi',
    cmake: `cmake -DCMAKE_SYSTEM_NAME=Generic -DCMAKE_C_COMPILER=clang -DCMAKE_CXX_COMPILER=clang++ ${WASI_TARGETS}`,
    files: ['app.wasm', 'build/app'],
  },
  emscripten: { c: 'emcc', cpp: 'em++', cmake: 'emcmake cmake', files: ['app.mjs', 'build/app.js'] },
};
const WAYS = {
  module: `-DCMAKE_MODULE_PATH=${PACKAGE}`,
  config: `-DVulkan_DIR=${PACKAGE} -Dglfw3_DIR=${PACKAGE} -DCMAKE_FIND_PACKAGE_PREFER_CONFIG=ON`,
};

describe('A desktop project, in a path with a space,', () => {
  const project = useProject();

  const expectRun = async (file, code, stdout) =>
    expect(await project.run(file)).to.include({ code, stdout, stderr: '' });
  /** Configures a project, and gives what CMake has said. */
  async function configure(toolchain, options, lines, environment = '') {
    project.write('CMakeLists.txt', ['cmake_minimum_required(VERSION 3.10)', ...lines].join('\n'));
    const script = `rm -rf build; ${environment} ${TOOLCHAINS[toolchain].cmake} -B build ${options} 2>&1`;
    return (await project.shell(script)).stdout;
  }

  for (const [toolchain, { c, cpp, files }] of Object.entries(TOOLCHAINS)) {
    describe(`built for ${toolchain},`, () => {
      const tag = toolchain === 'emscripten' ? ` ${PER_VERSION}` : '';
      const flags = (options = '') => `$(webgpu-wsi flags ${toolchain} ${options})`;

      for (const standard of ['c++11', 'c++20']) {
        it(`has the handles of a desktop in ${standard}, with the ABI of C's${standard === 'c++20' ? tag : ''}`, async () => {
          const strict = `-Wall -Wextra -Werror -DWEBGPU_WSI_CHECK_GLUE ${INCLUDES}`;
          await project.shell(`${c} ${strict} -c plain.c ${flags('--desktop --cflags')} -o plain.o
            ${cpp} -std=${standard} ${strict} desktop.cpp plain.o ${flags('--desktop')} -o ${files[0]}`);
          await expectRun(files[0], 42, 'presented 3\n');
        });
      }

      it('may ask for any warning, and name variables after commands', async () => {
        const strict =
          '-Weverything -Werror -Wno-reserved-macro-identifier -Wno-c++-compat -isystem "$VULKAN_SDK/include"';
        const own =
          '-Wno-unused-macros -Wno-unknown-warning-option -Wno-cast-function-type-strict -Wno-cast-function-type';
        await project.shell(`${c} -std=c99 ${strict} ${own} variables.c ${flags()} -o ${files[0]}`);
        await expectRun(files[0], 0, '1 device in 1 group\n');
      });

      it(`takes options, a static library and the volk of the SDK in CMake${tag}`, async () => {
        await project.shell('mkdir -p sdk/include/volk sdk/include/vma; cp volk.[ch] sdk/include/volk');
        writeFiles(project.folder, {
          'sdk/include/vma/vk_mem_alloc.h': '#define CODE 5',
          'finder.cpp': '#include <vulkan/vulkan.h>\nbool isNull(VkImage image) { return image == nullptr; }',
          'user.cpp': `#include <vma/vk_mem_alloc.h>\n#include <volk/volk.h>\nbool isNull(VkImage);
            int main() { return !volkInitialize() && volkGetInstanceVersion() && isNull(nullptr) ? CODE : 1; }`,
        });
        const options = toolchain === 'wasi' || EMSCRIPTEN_MAJOR >= 4 ? 'desktop;jspi' : 'desktop';
        await configure(toolchain, `${WAYS.config} -DWEBGPU_WSI_OPTIONS="${options}"`, [
          'project(app CXX)',
          'find_package(Vulkan REQUIRED COMPONENTS volk)',
          'add_library(finder STATIC finder.cpp)',
          'target_include_directories(finder PUBLIC ${Vulkan_INCLUDE_DIRS})',
          'target_link_libraries(finder PRIVATE Vulkan::Vulkan Vulkan::volk)',
          'add_executable(app user.cpp)',
          'target_link_libraries(app finder)',
        ]);
        await project.shell('cmake --build build');
        await expectRun(files[1], 5, '');
      });
    });
  }

  for (const [way, options] of Object.entries(WAYS)) {
    it(`finds glfw3 for emscripten, before Vulkan, as a ${way}`, async () => {
      project.write(
        'window.c',
        `#define GLFW_INCLUDE_VULKAN\n#include <GLFW/glfw3.h>
        int main(void) { uint32_t count = 0; glfwInit(); glfwGetRequiredInstanceExtensions(&count); return count; }`,
      );
      await configure('emscripten', options, [
        'project(app C)',
        'find_package(glfw3 3.3 REQUIRED)',
        'find_package(Vulkan REQUIRED)',
        'add_executable(app window.c)',
        'target_link_libraries(app glfw Vulkan::Vulkan)',
      ]);
      await project.shell('cmake --build build');
      await expectRun('build/app.js', 2, '');
    });

    it(`holds to the version and the components that it asks for, as a ${way}`, async () => {
      const header =
        '#define VK_HEADER_VERSION 250\n#define VK_HEADER_VERSION_COMPLETE VK_MAKE_API_VERSION(0, 1, 3, VK_HEADER_VERSION)';
      writeFiles(project.folder, {
        'fake/include/vulkan/vulkan.h': '',
        'fake/include/vulkan/vulkan_core.h': header,
        'fake/bin/dxc': '',
      });
      chmodSync(join(project.folder, 'fake/bin/dxc'), 0o755);
      const UNMET = ['1.4', '1.3.251', '1.3.249 EXACT', '1.0...1.2'].concat(
        ['glslc', 'volk', 'shaderc_combined', 'nothing'].map((name) => `COMPONENTS ${name}`),
      );
      const MET = ['', '1.2', '1.3.250 EXACT', '1.2...<1.4', 'COMPONENTS dxc FATAL_ERROR', 'OPTIONAL_COMPONENTS glslc'];
      const asks = [...UNMET, ...MET].flatMap((request) => [
        `find_package(Vulkan ${request} QUIET)`,
        `message("found \${Vulkan_FOUND} ${request}")`,
      ]);
      const facts = [
        'get_target_property(dxc Vulkan::dxc_exe LOCATION)',
        'message("${Vulkan_VERSION} ${Vulkan_glslc_FOUND} ${dxc}")',
      ];
      const ask = (lines) =>
        configure(
          'wasi',
          `${options} -DVulkan_GLSLC_EXECUTABLE=OFF`,
          ['project(app C)', ...lines],
          'VULKAN_SDK="$PWD/fake"',
        );
      const said = await ask([...asks, ...facts]);
      expect([...said.matchAll(/^found (?:TRUE|1) (.*)/gm)].map(([, request]) => request)).to.deep.equal(MET);
      expect(said).to.include(`1.3.250 FALSE ${project.folder}/fake/bin/dxc`);
      const REFUSALS = {
        'Vulkan REQUIRED COMPONENTS glslc': /missing: glslc/,
        'Vulkan 1.4 REQUIRED': /1\.3\.250/,
        'glfw3 REQUIRED': /Emscripten\s+alone/,
      };
      for (const [request, reason] of Object.entries(REFUSALS))
        expect(
          await ask([`find_package(${request})`]).then(
            () => 'It was found',
            ({ message }) => message,
          ),
        ).to.match(reason);
    });
  }

  it("has the system's Vulkan and volk in CMake, and not the system's libc", async () => {
    project.write('system.c', '#include <stdio.h>\n#include <volk.h>\nint main(void) { return 0; }');
    const lines = [
      'project(app C)',
      'find_package(Vulkan REQUIRED)',
      'add_executable(app system.c)',
      'target_link_libraries(app Vulkan::Vulkan)',
    ];
    await configure('wasi', WAYS.module, lines, 'VULKAN_SDK=');
    await project.shell('cmake --build build');
  });

  it('is told by CMake of an option that there is not', async () => {
    const failure = configure('wasi', `${WAYS.module} -DWEBGPU_WSI_OPTIONS="desktop;sdl9"`, [
      'project(app C)',
      'find_package(Vulkan)',
    ]);
    expect(await failure.catch(({ message }) => message)).to.match(/Unknown\s+option\s+'--sdl9'/);
  });

  it("builds with the guide's line for fish and emcc", async () => {
    project.write('build.fish', readFileSync(join(ROOT, 'docs/c.md'), 'utf8').match(/^```fish\n(.*?)^```/ms)[1]);
    await project.shell('cp frames.c main.c; fish build.fish');
    await expectRun('app.mjs', 42, 'presented 60\n');
  });
});
