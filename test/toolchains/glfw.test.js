/** GLFW under Emscripten, with its real header. `npm test` has it under WASI. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { PER_VERSION, STRICT, useProject } from './project.js';
import { build, testBuilds } from './window-builds.js';

describe('GLFW', () => {
  const project = useProject();

  testBuilds(project, 'glfw', [
    ['emscripten', '-O2 glfw-echo.c -lglfw'],
    ['emscripten', 'glfw-echo.c', '--jspi'],
    ['emscripten', 'glfw-echo.c', '--threads'],
  ]);

  it(`has every call of Emscripten's glfw3.h, with its signature ${PER_VERSION}`, async () => {
    await project.shell(`echo '#include <GLFW/glfw3.h>' | emcc -E -DGLFW_INCLUDE_VULKAN ${STRICT} -w -x c - -o glfw.i`);
    const header = readFileSync(join(project.folder, 'glfw.i'), 'utf8');
    const calls = [...header.matchAll(/ (glfw\w+)\(([^)]+)\);/g)]
      .filter(([, name]) => name !== 'glfwGetProcAddress')
      .map(([, name, parameters]) => `${name}(${parameters === 'void' ? '' : parameters.split(',').map(() => 0)});`);
    expect(calls.length).to.be.above(90);
    const body = `int main(int argc, char** argv) { if (argc > 99 && argv) { ${calls.join('\n')} } }`;
    project.write('all.c', `#define GLFW_INCLUDE_VULKAN\n#include <GLFW/glfw3.h>\n${body}\n`);
    await build(project, 'emscripten', 'all.c');
  });

  it(`keeps an OpenGL context for a GLFW window that asks for one, and a definition of the program’s own ${PER_VERSION}`, async () => {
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
    await build(project, 'emscripten', 'gl.c');
    expect(await project.run('app.mjs')).to.include({ code: 52 });
  });
});
