import { onTestFinished, vi } from 'vitest';
import { createService } from '../../src/service/service';
import { scratch } from './environment';
import { endRunsWithTest } from './queue';

/** The service in this process, with a settings folder of its own. `call` throws the message of a refusal. */
export function openService(home = scratch()) {
  vi.stubEnv('WHORL_HOME', home);
  onTestFinished(() => void vi.unstubAllEnvs());
  endRunsWithTest(home);
  const handler = createService();
  const respond = (route, query = {}, body = undefined) => {
    const post = body && { method: 'POST', body: JSON.stringify(body) };
    return handler(new Request(`http://app/api/${route}?${new URLSearchParams(query)}`, post));
  };
  async function call(...request) {
    const response = await respond(...request);
    if (!response.ok) throw new Error((await response.json()).message);
    return response.status === 204 ? undefined : response.json();
  }
  return { home, call, respond };
}
