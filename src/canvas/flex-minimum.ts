/** The element that lays `element` out. */
function containerOf(element: Element): Element | undefined {
  const parent = element.assignedSlot ?? element.parentElement ?? (element.parentNode as ShadowRoot | null)?.host;
  return parent && getComputedStyle(parent).display === 'contents' ? containerOf(parent) : parent;
}

/**
 * A flex item does not shrink below its content, but Chromium drops that rule for a contained one. This is the
 * property and value that bring it back.
 */
export function flexMinimum(canvas: HTMLCanvasElement): [string, string] | undefined {
  const parent = containerOf(canvas);
  const container = parent && getComputedStyle(parent);
  const own = container?.display.includes('flex') && canvas.computedStyleMap?.();
  if (!own || /hidden|auto|scroll/.test(String(own.get('overflow-x')))) return undefined;
  const isAcross = container!.flexDirection.startsWith('row') === container!.writingMode.startsWith('horizontal');
  const axis = isAcross ? 'width' : 'height';
  const limits = [axis, `max-${axis}`]
    .map((name) => String(own.get(name)).replace(/stretch|-webkit-fill-available/, '100%'))
    .filter((value) => /\d/.test(value));
  return [`min-${axis}`, `calc-size(min-content, min(${['size', ...limits]}))`];
}
