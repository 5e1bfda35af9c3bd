/** Finds commands by name: for a module's imports, for `vkGet*ProcAddr` and for `dlsym`. */
import { traitsOf, type AnyCommand, type CommandName, type Commands } from '../dispatch/commands.js';
import * as vk from '../dispatch/vulkan.js';
import { COMMANDS, ENTRY_POINTS, GRAPHICS_EXTENSIONS } from '../registry/c/commands.js';
import { SCALARS } from '../registry/c/layouts.js';
import { levelOf } from '../registry/c/parameters.js';
import type { FieldRow } from '../registry/c/rows.js';
import { DEVICE_EXTENSIONS } from '../registry/tables.js';
import { ProgramCaller } from './caller.js';
import { CORE_COMMANDS } from './commands/core.js';
import { requestsOf } from './commands/instance.js';
import { FAST_PATHS, type WordCommand } from './fast-paths.js';
import { createFastThunk } from './fast-thunk.js';
import { marshal, type Marshalled } from './marshal/command.js';
import { accessOf, WORD_ACCESS, type Raw } from './marshal/layout.js';
import type { HostedProgram } from './program.js';
import { createThunk, type SuspensionGate, type Import } from './suspension/thunk.js';
import type { Body } from './threads/functions.js';
import { traced } from './trace.js';

const COVERAGE = "The package's docs/coverage.md and docs/core-commands.md list the commands that C has";
const GRAPHICS_ADVICE = ' For those that draw, pass createHost the graphics of webgpu-wsi/graphics.';

function signatureOf(command: string): string {
  const { returns, params } = COMMANDS[command];
  const letterOf = ({ type, pointer }: Omit<FieldRow, 'name'>): string =>
    pointer ? 'i' : SCALARS[type] === 'f32' ? 'f' : accessOf(type).size > WORD_ACCESS.size ? 'j' : 'i';
  return (returns === 'void' ? 'v' : letterOf({ type: returns })) + params.map(letterOf).join('');
}

const isKnown = (name: string): boolean => Object.hasOwn(ENTRY_POINTS, name);
const newestName = (name: string): string => (isKnown(name) ? ENTRY_POINTS[name][0] : name);

/** The commands of one program. */
export class Loader {
  private readonly commands: Partial<Commands>;
  private readonly imports = new Map<string, Import>();
  private readonly pointers = new Map<string, number>();

  constructor(
    private readonly program: HostedProgram,
    private readonly gate: SuspensionGate,
    /** The host's own, and those of its driver. */
    commands: Partial<Commands>,
    private readonly trace?: (line: string) => void,
  ) {
    this.commands = {
      ...commands,
      vkGetInstanceProcAddr: (instance, name): number => this.findForInstance(instance, name),
      vkGetDeviceProcAddr: (device, name): number => this.findForDevice(device, name),
    };
  }

  /** What a module imports under a command's name, whether or not there is such a command. */
  importOf(name: string): Import {
    if (!this.imports.has(name)) {
      const command = newestName(name);
      let body: Marshalled | undefined;
      const call = (...args: Raw[]): Raw => this.program.enter(name, (body ??= this.bodyOf(name)), args);
      const fast = this.fastPathOf(command);
      const direct = fast ? createFastThunk(signatureOf(command), fast, call) : call;
      this.imports.set(name, traitsOf(command).waits ? createThunk(signatureOf(command), call, this.gate) : direct);
    }
    return this.imports.get(name)!;
  }

  /** What the host does for a call that comes from another thread. */
  bodyForThreads(name: string): Body {
    return { run: this.bodyOf(name), fast: this.fastPathOf(newestName(name)) };
  }

  /** A pointer that the program can call, or null for a name that is no command's. */
  pointerTo(name: string): number {
    if (!isKnown(name)) return 0;
    if (this.program.threads) return this.program.threads.pointerTo(name);
    if (!this.pointers.has(name)) {
      const { table } = this.program;
      const pointer = table.grow(1);
      table.set(pointer, createThunk(signatureOf(ENTRY_POINTS[name][0]), this.importOf(name), this.gate));
      this.pointers.set(name, pointer);
    }
    return this.pointers.get(name)!;
  }

  /** A command as C calls it. `run` stands in for the command's own function. */
  bodyOf(name: string, run: unknown = isKnown(name) && this.commands[newestName(name) as CommandName]): Marshalled {
    const { program } = this;
    if (!run) {
      const advice = isKnown(name) && !this.commands.vkCmdDraw ? GRAPHICS_ADVICE : '';
      throw new Error(`The program has called ${name}, which is not implemented. ${COVERAGE}.${advice}`);
    }
    const command = newestName(name);
    const marshalled = marshal(new ProgramCaller(program), command, run as AnyCommand, command in CORE_COMMANDS);
    const body = this.trace ? traced(name, command, marshalled, this.trace) : marshalled;
    const { waits } = traitsOf(command);
    if (!waits) return body;
    if (waits !== 'pollsResult' && waits !== 'pollsOutput') return program.pausing(body);
    return program.pausing((args) => {
      const answer = body(args);
      if (answer instanceof Promise) return answer;
      return program.afterPoll(answer, waits === 'pollsResult' && answer === vk.VK_SUCCESS);
    });
  }

  private fastPathOf(command: string): WordCommand | undefined {
    const isThere = Object.hasOwn(FAST_PATHS, command) && command in this.commands;
    return isThere && !this.trace ? FAST_PATHS[command]!(this.program, this.commands as Commands) : undefined;
  }

  private findForInstance(instance: vk.VkInstance | null, name: string): number {
    if (!isKnown(name) || name === 'vkGetInstanceProcAddr') return this.pointerTo(name);
    const [command, ...needs] = ENTRY_POINTS[name];
    if (!levelOf(COMMANDS[command])) {
      // Khronos's loader gives a global command through an instance too, unless that has asked for 1.3 or later.
      return instance && requestsOf.get(instance)!.apiVersion >= vk.VK_API_VERSION_1_3 ? 0 : this.pointerTo(name);
    }
    if (!instance) return 0;
    const isOffered = (need: string): boolean =>
      need in DEVICE_EXTENSIONS || (need in GRAPHICS_EXTENSIONS && !!instance.setup.driver!.start);
    const isThere = !needs.length || needs.some((need) => isOffered(need) || instance.extensions.has(need));
    return isThere ? this.pointerTo(name) : 0;
  }

  private findForDevice({ options, physicalDevice }: vk.VkDevice, name: string): number {
    if (!isKnown(name)) return 0;
    const [command, ...needs] = ENTRY_POINTS[name];
    const isEnabled = (need: string): boolean =>
      options.extensions.has(need) || physicalDevice.instance.extensions.has(need);
    const isThere = !needs.length || needs.some(isEnabled);
    return isThere && levelOf(COMMANDS[command]) === 'device' ? this.pointerTo(name) : 0;
  }
}
