import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { runCli, scratchFolder } from '../run-cli.js';

const ROOT = fileURLToPath(new URL('../../..', import.meta.url));
const HOSTILE = '=<b>x</b>';
const months = Array.from({ length: 8 }, (_, at) => `2024-0${at + 1}`);

function folderWithSales() {
  const folder = scratchFolder();
  const rows = [`item,lead time,price,${months}`, `${HOSTILE},1,2,2,4,6,8,2,4,6,8`, '007,0,1,3,3,3,3,3,3,3,3'];
  writeFileSync(join(folder, 'sales.csv'), rows.join('\n'));
  return { folder, read: (name) => readFileSync(join(folder, name), 'utf8') };
}

describe('from a file', { timeout: 60_000 }, () => {
  test("fit reads generate's output and finds its alpha", () => {
    const folder = scratchFolder();
    const { stdout } = runCli('generate --mean 30 --sd 8 --alpha 0.1 --paths 200 --periods 80');
    writeFileSync(join(folder, 'paths.csv'), stdout);
    const fit = JSON.parse(runCli('fit paths.csv --json', folder).stdout);
    expect(fit).toMatchObject({ format: 'inventory-gym fit', version: 1, pooledAlpha: 0.1 });
    expect(fit.items).toHaveLength(200);
    const firstPath = stdout.split('\n').slice(1, 81);
    const totalDemand = firstPath.reduce((sum, row) => sum + Number(row.split(',')[2]), 0);
    expect(fit.items[0]).toMatchObject({ id: '1', periods: 80, totalDemand });
    expect(fit.items[0].levels).toBeUndefined();
  });

  test('fit lists levels, and keeps names as text in its files', () => {
    const { folder, read } = folderWithSales();
    const { stdout, stderr } = runCli('fit sales.csv --alpha 0 --target 0.9 --csv f.csv --report f.html', folder);
    expect(stderr).toContain('Read 2 items over 8 months');
    expect(stdout).toMatch(/^007 +smooth +8 +24 +0 +given +3.000 +0.000 +3.000 +0.000 +0 +3 +3 +3$/m);
    expect(read('f.csv')).toContain(`"'${HOSTILE}",smooth,8,40,`);
    expect(read('f.html')).toContain('=&#60;b&#62;x');
    expect(read('f.html')).not.toContain('<b>');
  });

  test('backtest gives the shape of benchmark, and writes its page and CSV', () => {
    const { folder, read } = folderWithSales();
    const flags = '--alpha 0 --policies s1b,base-stock:12 --json --csv b.csv --report b.html';
    const result = JSON.parse(runCli(`backtest sales.csv ${flags}`, folder).stdout);
    expect(result).toMatchObject({ seed: 0, episodes: 2, baseline: 's2', config: { penaltyCost: 9 } });
    // Up to 12, the first item ends with 6, 2 and -2 at price 2, and the second always with 9.
    expect(result.policies[1].cost.mean).toBeCloseTo((52 / 3 + 9) / 2, 10);
    expect(read('b.csv')).toContain('007,smooth,0,0,1,4,12,base-stock:12,9\n');
    expect(read('b.html')).toMatch(/<svg.*Calibration.*<svg/s);
  });

  test('fit and backtest take marks and stock from files beside the sales, and keep those files', () => {
    const { folder, read } = folderWithSales();
    writeFileSync(join(folder, 'marks.csv'), `item,${months}\n007,1,0,1,1,1,0,1,1`);
    writeFileSync(join(folder, 'stock.csv'), 'item,on hand\n007,20\ngone,1');
    const flags = '--alpha 0 --in-stock marks.csv --stock stock.csv --policies base-stock:0';
    const { stdout, stderr } = runCli(`backtest sales.csv ${flags} --csv b.csv`, folder);
    expect(stderr).toContain('Only in "stock.csv": 1 item ("gone")');
    expect(stdout).toContain('Not scored: 1 period out of stock.');
    // Sales of 3 a month leave 17, 14, 11 and 8, and the second is not scored.
    expect(read('b.csv')).toContain('007,smooth,0,0,1,3,9,base-stock:0,12\n');
    expect(runCli('fit sales.csv --in-stock marks.csv --csv marks.csv --force', folder).status).toBe(2);
    writeFileSync(join(folder, 'fit.json'), runCli('fit sales.csv --in-stock marks.csv --json', folder).stdout);
    expect(JSON.parse(read('fit.json')).items[1].outOfStock).toBe(2);
    expect(runCli('generate --population fit.json --periods 2', folder).status).toBe(0);
  });

  test("flags set aside the file's lead times and prices, and the default warm-up", () => {
    const flags = '--alpha 0 --no-item-lead-times --no-item-prices --lead-time 0 --warm-up 2';
    const { stdout } = runCli(`backtest sales.csv ${flags}`, folderWithSales().folder);
    expect(stdout).toContain('Setting: lead time 0, holding cost 1, penalty cost 9.\n');
    expect(stdout).toContain('scored after the warm-up: 2.');
  });

  test.each([
    ['backtest sales.csv --mean 3', /--mean does not apply/],
    ['fit sales.csv --csv ./sales.csv --force', /must be different files/],
  ])('%s is refused and the file is kept', (command, message) => {
    const { folder, read } = folderWithSales();
    const before = read('sales.csv');
    expect(runCli(command, folder)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
    expect(read('sales.csv')).toBe(before);
  });

  test('the example file is what its script prints', () => {
    const printed = execFileSync(process.execPath, ['--import', 'tsx', 'scripts/make-example.ts'], { cwd: ROOT });
    expect(readFileSync(join(ROOT, 'examples/demand.csv'), 'utf8')).toBe(String(printed));
  });
});
