#!/usr/bin/env node
import { main } from './main.js';
import { watchStdout } from './write/stdout.js';

watchStdout();
// With nowhere to report to, the data can still be written.
process.stderr.on('error', () => undefined);
void main(process.argv.slice(2));
