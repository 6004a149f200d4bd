import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';

function listProcesses() {
  // A slim Linux image has no ps.
  const lines = existsSync('/proc/self/stat')
    ? readdirSync('/proc')
        .filter((name) => /^\d+$/.test(name))
        .flatMap(describeFromProc)
    : execFileSync('ps', ['-axo', 'pid=,ppid=,command='], { encoding: 'utf8' }).trim().split('\n');
  return lines.map((line) => {
    const [pid, parent, ...words] = line.trim().split(/\s+/);
    return { pid: Number(pid), parent: Number(parent), command: words.join(' ') };
  });
}

function describeFromProc(pid: string) {
  try {
    const parent = /^PPid:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1];
    return `${pid} ${parent} ${readFileSync(`/proc/${pid}/cmdline`, 'utf8').replaceAll('\0', ' ')}`;
  } catch {
    return [];
  }
}

const isRunner = ({ command }: { command: string }) => /dist\/runner\.js/.test(command);

/** The runner processes that descend from this one. */
export function runnersUnder(ancestor: number) {
  const all = listProcesses();
  const family = new Set([ancestor]);
  for (const pid of family)
    for (const child of all) if (child.parent === pid) family.add(child.pid);
  return all.filter((entry) => family.has(entry.pid) && isRunner(entry)).map(({ pid }) => pid);
}

/** Those of these runners that still live, whoever their parent now is. */
export function livingRunners(pids: number[]) {
  return listProcesses()
    .filter((entry) => pids.includes(entry.pid) && isRunner(entry))
    .map(({ pid }) => pid);
}
