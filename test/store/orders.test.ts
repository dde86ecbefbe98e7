import { expect, test } from 'vitest';
import { shuffledAfter } from '../../src/model/orders.ts';

test('the groups of the leaders come first, once each, and no group is lost', () => {
  const groups = [['a', 'b'], ['c'], ['d', 'e'], ['f'], ['g']];
  const order = shuffledAfter(groups, ['e', 'elsewhere', 'a', 'd']).map((group) => group.join(''));
  expect(order.slice(0, 2)).toEqual(['de', 'ab']);
  expect(order.slice(2).sort()).toEqual(['c', 'f', 'g']);
});

test('the other groups are shuffled', () => {
  const numbers = Array.from({ length: 100 }, (_, index) => index);
  const groups = numbers.map((number) => [number]);
  expect(shuffledAfter(groups, [0]).flat()).not.toEqual(numbers);
});
