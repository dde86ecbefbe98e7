// Loaded only for a request that goes through a proxy.

import type { AgentOptions } from 'node:http';
import type { RequestOptions } from 'node:https';
import { checkServerIdentity } from 'node:tls';
import { HttpProxyAgent } from 'http-proxy-agent';
import { HttpsProxyAgent } from 'https-proxy-agent';
import { bareHost } from './proxy-setting.ts';

/** The options that send a request for `url` through a proxy. `connecting` applies to the connection to the proxy. */
export function throughProxy(url: URL, proxy: URL, connecting: AgentOptions): RequestOptions {
  if (url.protocol === 'http:') return { agent: new HttpProxyAgent(proxy, connecting) };
  return {
    agent: new HttpsProxyAgent(proxy, connecting),
    // For a url with an IP address, the agent would have the certificate checked against the proxy's name.
    checkServerIdentity: (_, certificate) => checkServerIdentity(bareHost(url.hostname), certificate),
  };
}
