/** The page that says, for each command and extension, what it does here. */
import * as core from '../../src/index.js';
import * as platforms from '../../src/platforms/index.js';
import { DEVICE_EXTENSIONS, INSTANCE_EXTENSIONS } from '../../src/registry/tables.js';
import { cSection } from './c-coverage.js';

type Note = [names: RegExp, status: 'emulated' | 'reported unsupported' | 'not advertised', note: string];

const NATIVE =
  'Android|Wayland|Win32|Xcb|Xlib|DirectFB|ImagePipe|Stream_?Descriptor|IOS|MacOS|Vi|Metal|Screen|OHOS|Ubm';
const HEADLESS_ONLY = 'A headless surface can be set to offer it, and logs what it was given.';

/** The first that matches holds. Whatever none matches works as the specification says. */
const NOTES: Note[] = [
  [
    new RegExp(`^vkCreate(${NATIVE})?Surface|_(${NATIVE})_surface$`, 'i'),
    'emulated',
    "A canvas stands where the window handle goes, under the platform's rules.",
  ],
  [/PresentationSupport/, 'emulated', 'True for the one queue family. The native connection is ignored.'],
  [
    /(Xlib|RandROutput|Drm|Winrt|Release)Display|_(acquire_\w+|direct_mode)_display$/,
    'emulated',
    "An id is the display's index. Acquiring keeps other instances off the display.",
  ],
  [/DisplayPowerControl/, 'emulated', 'Off and suspended black out the viewport.'],
  [
    /RegisterDeviceEvent/,
    'emulated',
    'Signals for virtual displays, and for screens where the Window Management permission is granted.',
  ],
  [
    /RegisterDisplayEvent|SwapchainCounter|display_surface_counter/,
    'emulated',
    'A refresh is an animation frame. Those that pass while nothing is presented are estimated.',
  ],
  [/display_control/, 'emulated', 'See its four commands.'],
  [/CreateDisplayMode/, 'emulated', 'A screen takes any resolution, which the browser scales, at its own rate only.'],
  [
    /^vk\w*Display(Plane|Mode|Properties)|KHR_(display|get_display_properties2)$/,
    'emulated',
    "A display is the browser's screen, and planes are canvases stacked over the viewport.",
  ],
  [
    /(Acquire|Release)FullScreen|full_screen_exclusive/,
    'emulated',
    'On the Fullscreen API, which needs a user gesture and is not exclusive to the GPU.',
  ],
  [
    /PastPresentationTiming|RefreshCycle|SwapchainTimingProperties|_(display|present)_timing$/,
    'emulated',
    'The refresh duration and display times are estimates from animation frames.',
  ],
  [/LatencyTimings/, 'emulated', "The GPU's start is an estimate, and its end is when the page hears of it."],
  [
    /SetLatencySleepMode/,
    'emulated',
    'Paces and caps frames. `lowLatencyBoost` is ignored, as a page cannot set clocks.',
  ],
  [/NotifyOutOfBand/, 'emulated', 'A hint with no effect: there is one queue, and the pacer judges by presents.'],
  [
    /HdrMetadata|hdr_metadata/,
    'emulated',
    "Sets the peak of the library's tone curve. No browser passes metadata to the display.",
  ],
  [/incremental_present/, 'emulated', 'Regions are checked and taken as a hint. The picture is always whole.'],
  [
    /LocalDimming/,
    'reported unsupported',
    `\`localDimmingSupport\` is false, and turning it on is refused. ${HEADLESS_ONLY}`,
  ],
  [
    /display_native_hdr/,
    'emulated',
    "The native colour space is sRGB or Display P3, by the screen's gamut. Local dimming is reported unsupported.",
  ],
  [
    /protected_capabilities/,
    'reported unsupported',
    `\`supportsProtected\` is false, as WebGPU has no protected memory. ${HEADLESS_ONLY}`,
  ],
  [
    /display_stereo/,
    'reported unsupported',
    '`hdmi3DSupported` is false, and a stereo surface is refused. A virtual display can offer it.',
  ],
  [
    /hdr_vivid/,
    'reported unsupported',
    `\`hdrVivid\` is false, and a canvas ignores dynamic metadata with a warning. ${HEADLESS_ONLY}`,
  ],
  [
    /frame_token/,
    'reported unsupported',
    'There is no stream to match tokens with, so a canvas ignores them with a warning. A headless surface logs them.',
  ],
  [/compression_control/, 'not advertised', 'WebGPU has no control of compression. Its structs are ignored.'],
  [/frame_boundary|ARM_tensors/, 'not advertised', 'No tool reads frame boundaries here. Its structs are ignored.'],
  [/multisampled/, 'not advertised', 'WebGPU has no implicit multisampling. Its structs are ignored.'],
  [
    /extended_flags/,
    'not advertised',
    'No usage needs more than 32 bits, so its structs are ignored. [C with graphics](core-commands.md) has it.',
  ],
  [/present_metering/, 'not advertised', 'Target times do the same job. Its structs are ignored.'],
];

function statusOf(name: string, isThere: boolean): string {
  const [, status = 'working', note = ''] = NOTES.find(([names]) => names.test(name)) ?? [];
  if (isThere === (status === 'not advertised'))
    throw new Error(`${name} is ${isThere ? 'in' : 'not in'} the code, but ${status} in the notes.`);
  return `${status} | ${note}`;
}

function namesIn(text: string, pattern: RegExp): string[] {
  return [...text.matchAll(pattern)].map(([, name]) => name);
}

/** `chapter` is the specification's source. */
export function coveragePage(chapter: string): string {
  const ofChapter = new Set(namesIn(chapter, /refpage='(vk\w+)'/g));
  const exported = [...Object.keys(core), ...Object.keys(platforms)].filter((name) => name.startsWith('vk'));
  const commandRow = (name: string): string =>
    `| \`${name}\` | ${name in platforms ? '`/platforms`' : 'main'} | ${statusOf(name, exported.includes(name))} |`;
  const commandTable = (names: string[]): string[] => [
    '| Command | Entry | Status | How or why |',
    '| --- | --- | --- | --- |',
    ...names.sort().map(commandRow),
  ];
  const advertised = { ...INSTANCE_EXTENSIONS, ...DEVICE_EXTENSIONS };
  // The chapter once misspells VK_EXT_present_timing.
  const mentioned = namesIn(chapter, /\b(VK_[A-Z]+_[a-z][a-z0-9_]+)/g).filter(
    (name) => name !== 'VK_KHR_present_timing',
  );
  const extensions = [...new Set([...Object.keys(advertised), ...mentioned])].sort();
  return [
    '# Commands and extensions',
    '',
    '<!-- Generated by `npm run docs:tables`. -->',
    '',
    "Every command and extension of the specification's WSI chapter, and what it does here. `VkImageSwapchainCreateInfoKHR` and",
    '`VkBindImageMemorySwapchainInfoKHR` have no command to go to, since WebGPU cannot bind memory.',
    '',
    `## The chapter's ${ofChapter.size} commands`,
    '',
    ...commandTable([...ofChapter]),
    '',
    '## Extensions',
    '',
    '| Extension | Status | How or why |',
    '| --- | --- | --- |',
    ...extensions.map((name) => `| \`${name}\` | ${statusOf(name, name in advertised)} |`),
    '',
    '## The core subset, aliases and additions',
    '',
    ...commandTable(exported.filter((name) => !ofChapter.has(name))),
    '',
    ...cSection(),
  ].join('\n');
}
