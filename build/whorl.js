#!/usr/bin/env node
// The `whorl` program. An install that ran no scripts is completed on first use.
import { existsSync } from 'node:fs';

const bundle = new URL('../out/cli/whorl.js', import.meta.url);
if (!existsSync(bundle)) await (await import('./prepare.js')).prepare();
await import(bundle.href);
