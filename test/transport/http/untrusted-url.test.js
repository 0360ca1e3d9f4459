import test from 'ava';
import { refusalOf } from '../../../dist/transport/http/untrusted-url.js';

const LIST = 'https://lists.example/pkglist';

test('a list may give only plain http and https URLs', (t) => {
  for (const url of [
    ...['/srv/tide', '../tide', 'file:///srv/tide', 'C:\\tide', '--upload-pack=x', '-u', ''],
    ...['ssh://a.example/x', 'git@a.example:x', 'git://a.example/x', 'ext::x', 'ftp://a.example/'],
    ...['http::x', 'http:a.example', 'http:///a.example', ' https://a.example/', 'https://'],
    ...['https://a.example\\@b.example/', 'https://a.example/\nx', 'https://a.example/ x'],
  ]) {
    t.regex(refusalOf(url, LIST), /not an http/, url);
  }
});

test('addresses that are not public are refused in every spelling', (t) => {
  for (const host of [
    ...['localhost', 'LOCALHOST.', 'a.localhost', '127.0.0.1', '127.1', '2130706433', '0x7f.1'],
    ...['0177.0.0.1', '%31%32%37.0.0.1', '①②⑦.0.0.1', '127.0.0.1.', '0', 'lists.example@127.0.0.9'],
    ...['10.1.2.3', '172.16.0.1', '172.31.255.255', '192.168.1.1', '169.254.7.7', '100.64.0.1'],
    ...['[::1]', '[::]', '[::ffff:127.0.0.1]', '[::ffff:a01:203]', '[64:ff9b::10.1.2.3]'],
    ...['[::10.1.2.3]', '[2002:a01:203::]', '[fd12::1]', '[fe80::1]', '224.0.0.1'],
  ]) {
    t.regex(refusalOf(`http://${host}:8080/x`, LIST), /private address/, host);
  }
});

test('public addresses and names pass', (t) => {
  for (const host of ['a.example', '172.32.0.1', '203.0.113.7', '[2001:db8::1]', '10.example']) {
    t.is(refusalOf(`https://${host}/x`, LIST), null, host);
  }
});

test('a name is judged by every address that it resolves to', (t) => {
  t.is(refusalOf('https://a.example/', LIST, ['203.0.113.7', '64:ff9b::cb00:7107']), null);
  t.truthy(refusalOf('https://a.example/', LIST, ['203.0.113.7', '10.0.0.1']));
  t.truthy(refusalOf('https://a.example/', LIST, ['fe80::1%eth0']));
});

test('a list may name its own host, and no other private one', (t) => {
  for (const [url, list, allowed] of [
    ['http://10.0.0.1:81/x', 'http://10.0.0.1/list', true],
    ['http://10.0.0.2/x', 'http://10.0.0.1/list', false],
    ['http://10.0.0.1/x', 'git@10.0.0.1:list.git', true],
    ['http://[::1]/x', 'http://[::1]:81/list', true],
    ['http://127.0.0.1/x', 'work:list.git', false],
    ['http://127.0.0.1/x', '/srv/list', true],
    ['http://localhost/x', 'file:///srv/list', true],
    ['http://10.0.0.1/x', '/srv/list', false],
    ['file:///srv/x', '/srv/list', false],
  ]) {
    t.is(refusalOf(url, list) === null, allowed, `${url} in ${list}`);
  }
});
