// Preloaded with `node --import`. At its exit, the process leaves its peak resident bytes in the folder PEAK_FOLDER.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isMainThread } from 'node:worker_threads';

const folder = process.env.PEAK_FOLDER;
if (isMainThread && folder) {
  process.on('exit', () => writeFileSync(join(folder, `${process.pid}`), `${1024 * process.resourceUsage().maxRSS}`));
}
