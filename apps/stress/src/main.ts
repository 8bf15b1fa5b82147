import { Command } from 'commander';
import { answersCommand } from './answers/command.js';
import { fuzzCommand } from './fuzz/command.js';
import { killCommand } from './kill/command.js';

const program = new Command('pnpm stress').description('Seeded trials. Each exits 1 if a promise is broken.');

program.addCommand(answersCommand);
program.addCommand(killCommand);
program.addCommand(fuzzCommand);

await program.parseAsync();
