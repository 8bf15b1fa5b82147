import { Command } from 'commander';
import { killCommand } from './kill/command.js';

const program = new Command('pnpm stress').description('Seeded trials. Each exits 1 if a promise is broken.');

program.addCommand(killCommand);

await program.parseAsync();
