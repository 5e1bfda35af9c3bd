/** The keys of a keyboard, by `KeyboardEvent.code`. */

/** A place on the keyboard, whatever the layout puts there. */
export interface Key {
  /** Its USB usage, which is SDL's scancode. */
  usage: number;
  /** Its code on Linux. X adds 8 to that. */
  evdev: number;
  /** Its `KeyboardEvent.keyCode`. An event that a page makes up may have nothing else. */
  keyCode: number;
}

/** Neighbours whose numbers all count up, with the numbers of the first. */
const RUNS: [codes: string, usage: number, evdev: number, keyCode: number][] = [
  ['Digit1 Digit2 Digit3 Digit4 Digit5 Digit6 Digit7 Digit8 Digit9', 30, 2, 49],
  ['Digit0', 39, 11, 48],
  ['Enter', 40, 28, 13],
  ['Escape', 41, 1, 27],
  ['Backspace Tab', 42, 14, 8],
  ['Space', 44, 57, 32],
  ['Minus', 45, 12, 189],
  ['Equal', 46, 13, 187],
  ['BracketLeft', 47, 26, 219],
  ['BracketRight', 48, 27, 221],
  ['Backslash', 49, 43, 220],
  ['Semicolon', 51, 39, 186],
  ['Quote', 52, 40, 222],
  ['Backquote', 53, 41, 192],
  ['Comma', 54, 51, 188],
  ['Period Slash', 55, 52, 190],
  ['CapsLock', 57, 58, 20],
  ['F1 F2 F3 F4 F5 F6 F7 F8 F9 F10', 58, 59, 112],
  ['F11 F12', 68, 87, 122],
  ['PrintScreen', 70, 99, 44],
  ['ScrollLock', 71, 70, 145],
  ['Pause', 72, 119, 19],
  ['Insert', 73, 110, 45],
  ['Home', 74, 102, 36],
  ['PageUp', 75, 104, 33],
  ['Delete', 76, 111, 46],
  ['End', 77, 107, 35],
  ['PageDown', 78, 109, 34],
  ['ArrowRight', 79, 106, 39],
  ['ArrowLeft', 80, 105, 37],
  ['ArrowDown', 81, 108, 40],
  ['ArrowUp', 82, 103, 38],
  ['NumLock', 83, 69, 144],
  ['NumpadDivide', 84, 98, 111],
  ['NumpadMultiply', 85, 55, 106],
  ['NumpadSubtract', 86, 74, 109],
  ['NumpadAdd', 87, 78, 107],
  ['NumpadEnter', 88, 96, 13],
  ['Numpad1 Numpad2 Numpad3', 89, 79, 97],
  ['Numpad4 Numpad5 Numpad6', 92, 75, 100],
  ['Numpad7 Numpad8 Numpad9', 95, 71, 103],
  ['Numpad0', 98, 82, 96],
  ['NumpadDecimal', 99, 83, 110],
  ['IntlBackslash', 100, 86, 226],
  ['ContextMenu', 101, 127, 93],
  ['NumpadEqual', 103, 117, 12],
  ['F13 F14 F15 F16 F17 F18 F19 F20 F21 F22 F23 F24', 104, 183, 124],
  ['IntlRo', 135, 89, 193],
  ['IntlYen', 137, 124, 255],
  ['ControlLeft', 224, 29, 17],
  ['ShiftLeft', 225, 42, 16],
  ['AltLeft', 226, 56, 18],
  ['MetaLeft', 227, 125, 91],
  ['ControlRight', 228, 97, 17],
  ['ShiftRight', 229, 54, 16],
  ['AltRight', 230, 100, 18],
  ['MetaRight', 231, 126, 92],
];

/** Linux numbers the letters by row, and the others by the alphabet. */
const LETTER_ROWS = { QWERTYUIOP: 16, ASDFGHJKL: 30, ZXCVBNM: 44 };
const USAGE_OF_A = 4;
const KEY_CODE_OF_A = 65;

const KEYS = new Map<string, Key>([
  ...Object.entries(LETTER_ROWS).flatMap(([letters, evdev]) =>
    [...letters].map((letter, at): [string, Key] => {
      const keyCode = letter.charCodeAt(0);
      return [`Key${letter}`, { usage: USAGE_OF_A + keyCode - KEY_CODE_OF_A, evdev: evdev + at, keyCode }];
    }),
  ),
  ...RUNS.flatMap(([codes, usage, evdev, keyCode]) =>
    codes
      .split(' ')
      .map((code, at): [string, Key] => [code, { usage: usage + at, evdev: evdev + at, keyCode: keyCode + at }]),
  ),
]);

/** The key of an event. One that is missing here, such as a media key, stays the browser's. */
export function keyOf({ code, keyCode }: KeyboardEvent): Key | undefined {
  return code ? KEYS.get(code) : [...KEYS.values()].find((key) => key.keyCode === keyCode);
}

/** The key with a USB usage. */
export function keyWithUsage(usage: number): Key | undefined {
  return [...KEYS.values()].find((key) => key.usage === usage);
}
