/** The whole app as one Request -> Response handler: Electron mounts it on a protocol, `whorl serve` on loopback. */
import { readFile } from 'node:fs/promises';
import { Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { getMimeType } from 'hono/utils/mime';
import { installedPath } from '../kernels/installation';
import { InputError, messageOf } from '../schema/problem';
import type { ServiceOptions } from './context';
import { analyses } from './routes/analyses';
import { cases } from './routes/cases';
import { curves } from './routes/curves';
import { exchange } from './routes/exchange';
import { fields } from './routes/fields';
import { figures } from './routes/figures';
import { files } from './routes/files';
import { jobs } from './routes/jobs';
import { queueRoutes } from './routes/queue';
import { presets } from './routes/presets';
import { runs } from './routes/runs';
import { sessionRoutes } from './routes/session';
import { sweeps } from './routes/sweeps';

export type Handler = (request: Request) => Response | Promise<Response>;

const MAX_BODY_BYTES = 512e6;
/** Inline styles are for the component library and plotly. No script runs but the app's own files. */
const CONTENT_SECURITY_POLICY = [
  "default-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "media-src 'self' blob:",
  "font-src 'self' data:",
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

export function createService(options: ServiceOptions = {}): Handler {
  const app = new Hono();
  app.use(bodyLimit({ maxSize: MAX_BODY_BYTES }), async (context, next) => {
    await next();
    context.header('Content-Security-Policy', CONTENT_SECURITY_POLICY);
    context.header('X-Content-Type-Options', 'nosniff');
    context.header('Referrer-Policy', 'no-referrer');
  });
  app.onError((error, context) => {
    if (error instanceof InputError) return context.json({ message: error.message, problems: error.problems }, 400);
    return context.json({ message: messageOf(error) }, 500);
  });

  app.route('/api/session', sessionRoutes(options));
  app.route('/api/presets', presets);
  app.route('/api/files', files);
  app.route('/api/queue', queueRoutes());
  app.route('/api/runs', runs);
  app.route('/api/sweeps', sweeps);
  app.route('/api/jobs', jobs);
  app.route('/api/cases', cases);
  app.route('/api/curves', curves);
  app.route('/api/figures', figures);
  app.route('/api/fields', fields);
  app.route('/api/exchange', exchange);
  app.route('/api/analyses', analyses);

  app.on('GET', ['/', '/assets/:name{\\w[\\w.-]*}'], async (context) => {
    const name = context.req.param('name');
    const file = name ? `assets/${name}` : 'index.html';
    const content = await readFile(installedPath('out', 'renderer', file)).catch(() => undefined);
    return content
      ? context.body(content, 200, { 'Content-Type': getMimeType(file) ?? 'application/octet-stream' })
      : context.notFound();
  });
  return (request) => app.fetch(request);
}
