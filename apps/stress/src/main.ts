import { Command } from 'commander';

const program = new Command('pnpm stress').description('Seeded trials. Each exits 1 if a promise is broken.');

await program.parseAsync();
