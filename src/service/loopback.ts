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

const newToken = (): string => randomBytes(24).toString('hex');

const matches = (token: string, given = ''): boolean =>
  Buffer.byteLength(given) === token.length && timingSafeEqual(Buffer.from(given), Buffer.from(token));

function guard(handler: Handler, token: string, ticket: string | undefined): Hono {
  // Browsers share cookies between the ports of a host, so each server has a name of its own.
  const cookie = `whorl-${randomBytes(4).toString('hex')}`;
  return new Hono().all('*', async (context) => {
    const [host = '', origin] = [context.req.header('Host'), context.req.header('Origin')];
    const isForeign = !LOOPBACK_HOST.test(host) || (origin !== undefined && origin !== `http://${host}`);
    if (isForeign || context.req.header('Sec-Fetch-Site') === 'same-site')
      return context.text('Whorl answers only its own page.', 403);
    let offered = context.req.query('token');
    if (ticket && matches(ticket, offered)) [offered, ticket] = [token, undefined];
    const tokens = [offered, getCookie(context, cookie), context.req.header('Authorization')?.replace('Bearer ', '')];
    if (!tokens.some((given) => matches(token, given)))
      return context.text('Open the address that `whorl serve` printed, with its token.', 401);
    context.res = await handler(context.req.raw);
    if (matches(token, offered)) setCookie(context, cookie, token, { httpOnly: true, sameSite: 'Strict' });
    return context.res;
  });
}

export interface LoopbackServer {
  readonly url: string;
  /** Admits one visit. It is for a browser's command line, which other users of the machine can read. */
  readonly singleUseUrl: string;
  close(): void;
}

export async function serveOnLoopback(handler: Handler, port = 0): Promise<LoopbackServer> {
  const [token, ticket] = [newToken(), newToken()];
  const server = createServer(getRequestListener(guard(handler, token, ticket).fetch));
  await once(server.listen(port, '127.0.0.1'), 'listening').catch((error) => {
    throw new InputError(`Cannot listen on port ${port}: ${causeOf(error)}. Choose another with --port.`);
  });
  const address = `http://127.0.0.1:${(server.address() as AddressInfo).port}/?token=`;
  return {
    url: address + token,
    singleUseUrl: address + ticket,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
