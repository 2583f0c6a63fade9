import type { RuleSetRule } from '@rspack/core';
import type { RspackConfig } from './options.ts';

type Rules = RspackConfig['module']['rules'];

/** A rule of a `config` hook that gives files to loaders. */
export interface UsersRule {
  /** Its conditions, with those of the rules around it. */
  when: RuleSetRule;
  /** Whether it names a loader, by its package or by a path into it. */
  uses(loader: string): boolean;
  type: string | undefined;
  enforce: string | undefined;
}

/** What applies to the files of a user's rule in place of ours, or nothing if ours still do. */
type Instead = (rule: UsersRule) => RuleSetRule | undefined;

const CONDITIONS = [
  ...['test', 'include', 'resource', 'resourceQuery', 'resourceFragment'],
  ...['issuer', 'issuerLayer', 'dependency', 'mimetype', 'scheme'],
] as const;

const yielding = new WeakMap<object, Instead>();

/** Marks a rule whose `oneOf` gives way to the rules that a `config` hook adds. */
export function givingWay(rule: RuleSetRule & { oneOf: Rules }, instead: Instead): RuleSetRule {
  yielding.set(rule, instead);
  return rule;
}

function isRule(rule: Rules[number]): rule is RuleSetRule {
  return typeof rule === 'object' && rule !== null;
}

function conditionsOf(nest: RuleSetRule[]): RuleSetRule {
  const when: Record<string, unknown> = {};
  const given = (key: string): unknown[] =>
    nest.flatMap((rule) => [Reflect.get(rule, key)]).filter(Boolean);
  for (const key of CONDITIONS) if (given(key).length > 0) when[key] = { and: given(key) };
  if (given('exclude').length > 0) when.exclude = given('exclude');
  return when;
}

function loadersOf({ loader, use }: RuleSetRule): string[] {
  const named = [loader, use]
    .flat()
    .map((item) => (typeof item === 'object' ? item?.loader : item));
  // A function's text is all there is to know of it beforehand.
  return named.filter(Boolean).map(String);
}

function flatten(rule: RuleSetRule, around: RuleSetRule[]): UsersRule[] {
  const nest = [...around, rule];
  const inner = [...(rule.oneOf ?? []), ...(rule.rules ?? [])].filter(isRule);
  const below = inner.flatMap((each) => flatten(each, nest));
  const words = loadersOf(rule).flatMap((loader) => loader.split(/[^\w-]+/));
  if (words.length === 0) return below;
  const type = nest.findLast((each) => each.type)?.type;
  const uses = (loader: string): boolean => words.includes(loader);
  return [{ when: conditionsOf(nest), uses, type, enforce: rule.enforce }, ...below];
}

/** Call it after the `config` hook, with the rules that there were before it. */
export function giveWay(own: Rules, { module }: RspackConfig): void {
  const added = module.rules.filter(isRule).filter((rule) => !own.includes(rule));
  const users = added.flatMap((rule) => flatten(rule, []));
  const ours = own.filter(isRule).flatMap((rule) => [rule, ...(rule.oneOf ?? []).filter(isRule)]);
  for (const rule of ours) {
    for (const user of users) {
      const instead = yielding.get(rule)?.(user);
      if (instead) rule.oneOf?.unshift({ ...user.when, ...instead } as RuleSetRule);
    }
  }
}
