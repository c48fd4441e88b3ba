import cp from 'node:child_process';
import { promisify } from 'node:util';
import { quote } from 'shell-quote';

const sh = promisify(cp.exec);
const cwd = '/srv/podcasts';

export function trim(seconds) {
  return sh(`ffmpeg -y -i raw.wav -t ${Number(seconds).toFixed(2)} cut.wav`, { cwd }); // safe: command-injection
}

export async function encode(options) {
  const settings = { bitrate: '128k', channels: 1, ...options };
  await sh(`ffmpeg -y -i cut.wav -ac ${settings.channels} mixed.wav`, { cwd }); // safe: command-injection
  await sh(`ffmpeg -y -i mixed.wav -b:a ${settings.bitrate} draft.mp3`, { cwd }); // flaw: command-injection
}

export const tag = (title) => sh(`id3v2 -t ${quote([title])} draft.mp3`, { cwd }); // safe: command-injection
