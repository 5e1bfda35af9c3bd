/** The adapters of SDL 2 and 3, on the stand-in in `sdl/`. */
import { expect } from 'chai';
import { EMSCRIPTEN_MAJOR, useProject } from './project.js';
import { testBuilds } from './window-builds.js';

const SOURCES = '-std=gnu2x sdl/events.c sdl/video.c sdl/echo.c';
const BUILDS = [
  ['emscripten', `-O2 ${SOURCES}`, EMSCRIPTEN_MAJOR >= 4 ? '--sdl2 --jspi' : '--sdl2'],
  ['emscripten', `-O0 -DSDL3 ${SOURCES}`, '--sdl3'],
  ['emscripten', SOURCES, '--sdl2 --threads'],
];

describe('SDL', () => {
  const project = useProject();

  testBuilds(project, 'sdl', BUILDS, () =>
    it("leaves a window without Vulkan to SDL's driver, and wakes for a timer's event", async () => {
      const stdout = 'canvas 1\ndriver listens\ndriver stops\ntimer\n';
      expect(await project.run('app.mjs', '--', 'rest')).to.include({ code: 0, stdout });
    }),
  );

  it("gives SDL's header the handles of a desktop", async () => {
    project.write(
      'sdl.cpp',
      `#ifndef NO_SDL_VULKAN_TYPEDEFS\n#error It would declare a surface as an integer\n#endif
      bool create(VkInstance, VkPhysicalDevice, const VkAllocationCallbacks*, VkSurfaceKHR*);
      #include <vulkan/vulkan.h>\nVkSurfaceKHR surface = nullptr;`,
    );
    await project.shell(
      'em++ -Werror -I "$VULKAN_SDK/include" -c sdl.cpp $(webgpu-wsi flags emscripten --desktop --sdl3 --cflags)',
    );
  });
});
