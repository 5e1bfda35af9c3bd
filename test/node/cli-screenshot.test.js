import { setTimeout as delay } from 'node:timers/promises';
import { expect } from 'chai';
import { takeScreenshot } from '../../cli/browser/screenshot.ts';

describe('The screenshot of a headless run', () => {
  const never = () => new Promise(() => {});
  const atOnce = async () => 0;
  const take = (browser, seconds) => takeScreenshot(browser, seconds).catch(({ message }) => message);

  it('waits longer for the GPU than for the page', async () => {
    const slow = { evaluate: atOnce, screenshot: () => delay(20, 'picture') };
    expect(await take(slow, { page: 0.001, gpu: 60 })).to.equal('picture');
  });

  it('names what it has waited for in vain', async () => {
    const seconds = { page: 0.001, gpu: 0.001 };
    expect(await take({ evaluate: never, screenshot: never }, seconds)).to.include('the program blocks its page');
    expect(await take({ evaluate: atOnce, screenshot: never }, seconds)).to.include('the GPU has not finished');
  });
});
