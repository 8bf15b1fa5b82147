import type { CheckpointFile, ResultFile, RunCaseOptions } from '@schwarzkit/cases';
import { join } from 'node:path';
import { CheckpointFolder } from './checkpoint-folder.js';
import { flush, writeDraft, writing } from './write.js';

/** Writes what a rank gives as it runs. Pictures are forced to the disk only when a checkpoint comes to count on them. */
export function draftWriter(draft: string): Pick<RunCaseOptions, 'onFile' | 'onCheckpoint'> {
  const checkpoints = new CheckpointFolder(draft);
  const unflushed = new Set<string>();
  return {
    onFile({ name, bytes }: ResultFile) {
      writeDraft(join(draft, name), bytes);
      unflushed.add(join(draft, name));
    },
    onCheckpoint(file: CheckpointFile) {
      for (const path of unflushed) writing(path, () => flush(path));
      unflushed.clear();
      checkpoints.store(file);
    },
  };
}
