/** Serves a handler on 127.0.0.1 to whoever holds its token. */
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { Hono } from 'hono';
import { getCookie, setCookie } from 'hono/cookie';
import { InputError } from '../schema/problem';
import { causeOf } from '../store/files';
import type { Handler } from './service';

/** Any port: the near end of an SSH tunnel need not have the same one. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/;

function guard(handler: Handler, token: string): Hono {
  // Browsers share cookies between the ports of a host, so each server has a name of its own.
  const cookie = `whorl-${randomBytes(4).toString('hex')}`;
  const isToken = (given = ''): boolean =>
    Buffer.byteLength(given) === token.length && timingSafeEqual(Buffer.from(given), Buffer.from(token));
  return new Hono().all('*', async (context) => {
    const [host = '', origin] = [context.req.header('Host'), context.req.header('Origin')];
    const isForeign = !LOOPBACK_HOST.test(host) || (origin !== undefined && origin !== `http://${host}`);
    if (isForeign || context.req.header('Sec-Fetch-Site') === 'same-site')
      return context.text('Whorl answers only its own page.', 403);
    const offered = context.req.query('token');
    const tokens = [offered, getCookie(context, cookie), context.req.header('Authorization')?.replace('Bearer ', '')];
    if (!tokens.some((given) => isToken(given)))
      return context.text('Open the address that `whorl serve` printed, with its token.', 401);
    context.res = await handler(context.req.raw);
    if (isToken(offered)) setCookie(context, cookie, token, { httpOnly: true, sameSite: 'Strict' });
    return context.res;
  });
}

export async function serveOnLoopback(handler: Handler, port = 0): Promise<{ url: string; close(): void }> {
  const token = randomBytes(24).toString('hex');
  const server = createServer(getRequestListener(guard(handler, token).fetch));
  await once(server.listen(port, '127.0.0.1'), 'listening').catch((error) => {
    throw new InputError(`Cannot listen on port ${port}: ${causeOf(error)}. Choose another with --port.`);
  });
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/?token=${token}`,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
