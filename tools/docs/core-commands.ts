/** `docs/core-commands.md`: how far C has each command of core Vulkan. Whether it has one at all is asked of the code. */
import { ABSENT_OBJECTS } from '../../src/graphics/absent.js';
import { graphicsLayer } from '../../src/graphics/layer.js';
import { Translator } from '../../src/graphics/spirv/translator.js';
import { COMMANDS, ENTRY_POINTS, GRAPHICS_EXTENSIONS } from '../../src/registry/c/commands.js';
import { stackCommands } from '../../src/wasm/commands/stack.js';
import { Program } from '../../src/wasm/program.js';

/** Commands, as a pattern of their names after `vk`, and what is said of them. */
type Note = [names: string, text: string];

const EMULATED: Note[] = [
  ['AllocateMemory|MapMemory', 'Host-visible memory is wasm memory, and a submit copies the ranges that it uses'],
  ['(Flush|Invalidate)MappedMemoryRanges', 'Only checked, since all mapped memory is coherent'],
  ['BindBufferMemory2?', 'Each buffer has its own `GPUBuffer`. Barriers copy between buffers that overlap'],
  ['BindImageMemory2?', 'Each image has its own `GPUTexture`, so images do not alias'],
  ['CmdCopyBuffer2?', 'By a compute shader where an offset or the size is no multiple of 4'],
  ['CmdFillBuffer', 'By a compute shader, unless the value is zero'],
  ['CmdUpdateBuffer', 'By a copy from data that is kept with the command buffer'],
  [
    'CmdCopy(BufferToImage|ImageToBuffer)2?',
    'Rows that are no multiple of 256 bytes are repacked by a compute shader. Depth and stencil are drawn',
  ],
  [
    'CmdCopyImage2?',
    'By way of a buffer between formats or within a subresource. Parts of depth, stencil and samples are drawn',
  ],
  ['Cmd(Blit|Resolve)Image2?|CmdClearAttachments', 'By a draw'],
  [
    'CmdClear(Color|DepthStencil)Image',
    'By a pass for each layer, or by a copy where the format cannot be rendered to',
  ],
  ['CmdPushConstants', 'As a uniform buffer with a dynamic offset'],
  ['Create(Graphics|Compute)Pipelines', 'SPIR-V is rewritten, and translated to WGSL'],
  ['\\w+PipelineCache(s|Data)?', 'Accepted, and holds only its header. The browser caches by itself'],
  ['CreateDescriptorPool', 'Counts sets, and not descriptors'],
  [
    'CmdSet(CullMode|FrontFace|Primitive\\w+|RasterizerDiscardEnable|Depth(Bias\\w*|TestEnable|WriteEnable|CompareOp)|Stencil(\\w+Mask|Op|TestEnable))|CmdBindVertexBuffers2',
    'Picks a variant of the pipeline, which is compiled at its first draw',
  ],
  ['CmdSetViewport(WithCount)?', 'A negative height or a reversed depth range picks a variant of the pipeline'],
  ['CmdSet(LineWidth|DepthBounds(TestEnable)?|DeviceMask)', 'Takes only the value that the features allow'],
  ['CmdDraw(Indexed)?Indirect', 'One draw of WebGPU for each of the count'],
  ['CmdDispatchBase', 'Only from a base of zero'],
  [
    'Cmd(BeginRenderPass|NextSubpass)2?|CmdBeginRendering',
    'A pass of WebGPU for each subpass. A partial render area is cleared and resolved by draws',
  ],
  ['CmdExecuteCommands', 'Encoded within the primary buffer'],
  ['Cmd(PipelineBarrier|WaitEvents)2?', 'Only checked, since WebGPU orders all work and has no layouts'],
  ['Cmd(Set|Reset)Event2?', 'The host sees it once the batch is done'],
];

const ABSENT: Note[] = [
  ['QueueBindSparse', 'WebGPU has no sparse resources'],
  ['GetImageSubresourceLayout', 'WebGPU has no linear tiling'],
  ['CreateBufferView', 'WebGPU has no texel buffers'],
  ['CreateSamplerYcbcrConversion', 'The feature is false'],
  [
    '\\w*Query\\w*|CmdWriteTimestamp2?',
    "WebGPU's queries are tied to a pass, and its timestamps are optional and coarse",
  ],
  ['\\w+Address', '`bufferDeviceAddress` is false'],
  ['CmdDraw\\w*IndirectCount', '`drawIndirectCount` is false'],
  ['GetDeviceGroupPeerMemoryFeatures', 'A group has one device, and so no peer'],
];

/** Names as code, in order. */
export function list(names: string[]): string {
  return names
    .sort()
    .map((name) => `\`${name}\``)
    .join(', ');
}

/** The commands that a host has, under their newest names. */
export function commandsOfHost(hasGraphics: boolean): string[] {
  const commands = stackCommands(new Program(), hasGraphics ? [graphicsLayer(new Translator(String))] : []);
  return Object.keys(COMMANDS).filter((name) => commands[name] || name.endsWith('ProcAddr'));
}

/** The commands of core Vulkan 1.3. */
const CORE_COMMANDS: string[] = Object.keys(COMMANDS)
  .filter((name) => ENTRY_POINTS[name]?.length === 1 && !name.endsWith('WEB'))
  .sort();

const OF_HOST = commandsOfHost(false);
/** The commands of extensions that a host has only with graphics, if at all. */
const OTHERS = Object.keys(COMMANDS).filter((name) => !CORE_COMMANDS.includes(name) && !OF_HOST.includes(name));

/** The page. It throws if a note disagrees with the code, or is about no command. */
export function coreCommandsPage(): string {
  const present = commandsOfHost(true);
  const unused = new Set([...EMULATED, ...ABSENT]);
  const noteOn = (notes: Note[], name: string): string | undefined => {
    const note = notes.find(([names]) => new RegExp(`^vk(${names})$`).test(name));
    unused.delete(note!);
    return note?.[1];
  };
  const rows = CORE_COMMANDS.map((name) => {
    const isRefused = name in ABSENT_OBJECTS && name.startsWith('vkCreate');
    if (name in ABSENT_OBJECTS && !isRefused) return [name, 'working', 'There is only the null handle to destroy'];
    const [how, why] = [noteOn(EMULATED, name), noteOn(ABSENT, name)];
    if (!why !== (present.includes(name) && !isRefused)) throw new Error(`The notes and the code disagree on ${name}.`);
    if (why) return [name, 'absent', isRefused ? `${why}. It returns \`VK_ERROR_FEATURE_NOT_PRESENT\`` : why];
    return [name, how ? 'emulated' : 'working', how ?? ''];
  });
  if (unused.size) throw new Error(`No command matches ${[...unused].map(([names]) => names).join(', ')}.`);
  const count = (status: string): number => rows.filter((row) => row[1] === status).length;
  return [
    '<!-- Generated by tools/generate-docs.ts. Do not edit. -->',
    '',
    '# Core commands in C',
    '',
    `Of the ${rows.length} commands of Vulkan 1.3, ${count('working')} work as they are, ${count('emulated')} are emulated and ${count('absent')} are absent, given`,
    '[`webgpu-wsi/graphics`](graphics.md). An absent command ends the program when it is called, unless its row says otherwise.',
    '',
    `These extensions are offered, so that their spellings and structs work too: ${list(Object.keys(GRAPHICS_EXTENSIONS))}.`,
    '',
    '`VK_KHR_multiview` is there only because programs enable it with `VK_KHR_create_renderpass2`. Its feature is false.',
    `Their commands for features that are false are absent: ${list(OTHERS.filter((name) => !present.includes(name)))}.`,
    `Graphics also has the labels of \`VK_EXT_debug_utils\`, as markers: ${list(OTHERS.filter((name) => present.includes(name)))}.`,
    '',
    '| Command | Status | How, or why |',
    '| --- | --- | --- |',
    ...rows.map(([name, ...rest]) => `| \`${name}\` | ${rest.join(' | ')} |`),
  ].join('\n');
}
