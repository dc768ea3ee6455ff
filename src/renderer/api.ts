/** Calls to the service. The address is the page's own, in Electron and in a browser alike. */
import type { Dataset } from '../analysis/dataset';
import type { Problem } from '../schema/problem';
import { decodeDatasets } from '../store/liveFrame';

export class ServiceError extends Error {
  constructor(
    message: string,
    readonly problems: readonly Problem[] = [],
  ) {
    super(message);
  }
}

export interface Call {
  readonly query?: Readonly<Record<string, string | number | boolean | undefined>>;
  /** Makes the call a POST: a Blob as it is, anything else as JSON. */
  readonly body?: unknown;
  readonly signal?: AbortSignal;
}

export async function request(route: string, { query = {}, body, signal }: Call = {}): Promise<Response> {
  const given = Object.entries(query).flatMap(([name, value]) => (value === undefined ? [] : [[name, String(value)]]));
  const post = body === undefined ? {} : { method: 'POST', body: body instanceof Blob ? body : JSON.stringify(body) };
  const response = await fetch(`/api/${route}?${new URLSearchParams(given)}`, { ...post, signal });
  if (response.ok) return response;
  const failure = await response.json().catch(() => ({ message: `The service answered ${response.status}.` }));
  throw new ServiceError(failure.message, failure.problems);
}

export const fetchJson = async <T>(route: string, call?: Call): Promise<T> => (await request(route, call)).json();

/** For routes that answer with `encodeDatasets`. */
export const fetchDatasets = async (route: string, call?: Call): Promise<Record<string, Dataset>> =>
  decodeDatasets(await (await request(route, call)).arrayBuffer());
