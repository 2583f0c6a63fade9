import type { MultiBar } from 'cli-progress';
import type { ProgressOutput } from '../../types.ts';

export interface Progress {
  update(received: number): void;
  end(complete: boolean): void;
}

const UNKNOWN_SIZE_STEP = 10_000_000;

/** Downloads that run side by side share a terminal's bars, or they would overwrite each other. */
const terminals = new WeakMap<ProgressOutput, { bars: MultiBar; active: number }>();

function formatSize(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`;
  const power = Math.min(3, Math.floor(Math.log10(bytes) / 3));
  return `${(bytes / 1000 ** power).toFixed(1)} ${['kB', 'MB', 'GB'][power - 1]}`;
}

function amount(received: number, total: number | undefined): string {
  if (!total) return formatSize(received);
  return `${Math.floor((received / total) * 100)}% of ${formatSize(total)}`;
}

function plainLines(output: ProgressOutput, name: string, total: number | undefined): Progress {
  const step = total ? total / 4 : UNKNOWN_SIZE_STEP;
  let current = 0;
  output.write(`${name}: downloading\n`);
  return {
    update(received) {
      const crossed = Math.floor(received / step) > Math.floor(current / step);
      current = received;
      if (crossed && received !== total) output.write(`${name}: ${amount(received, total)}\n`);
    },
    end(complete) {
      output.write(`${name}: ${complete ? 'received' : 'failed after'} ${formatSize(current)}\n`);
    },
  };
}

async function bar(
  output: ProgressOutput,
  name: string,
  total: number | undefined,
): Promise<Progress> {
  const { MultiBar, Presets } = (await import('cli-progress')).default;
  const terminal = terminals.get(output) ?? {
    // With wrapping left on, an interrupted process leaves the terminal as it found it.
    bars: new MultiBar(
      { stream: output as NodeJS.WriteStream, linewrap: true },
      Presets.shades_classic,
    ),
    active: 0,
  };
  terminals.set(output, terminal);
  terminal.active++;
  const format = total ? '{bar} {amount}  {name}' : '{amount}  {name}';
  const line = terminal.bars.create(total ?? 0, 0, { name, amount: amount(0, total) }, { format });
  return {
    update: (received) => line.update(received, { amount: amount(received, total) }),
    end(complete) {
      if (!complete) line.update({ amount: 'failed' });
      if (--terminal.active > 0) return;
      terminal.bars.stop();
      terminals.delete(output);
    },
  };
}

/** Shows a bar on a terminal, and a few plain lines anywhere else. */
export async function showProgress(
  output: ProgressOutput,
  name: string,
  total: number | undefined,
): Promise<Progress> {
  const label = name.replace(/\p{Cc}/gu, '?');
  return output.isTTY ? bar(output, label, total) : plainLines(output, label, total);
}
