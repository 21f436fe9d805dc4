import 'reflect-metadata';
import { runCommandLine } from './cli/program.js';

await runCommandLine(process.argv);
