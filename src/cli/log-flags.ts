// The flags that fit and replay share.
import { Option, type Command } from 'commander';
import { addTableFlags, repeated } from './flags.js';
import { numberFlag, shareFlag } from './values.js';

export function addLogFlags(command: Command): Command {
  const capacity = numberFlag('--capacity', '50, or unlimited');
  return command
    .argument('<log>', 'an order log or a sales history: CSV, TSV, JSON Lines or xlsx')
    .optionsGroup('Slots and costs:')
    .option('--slot <length>', 'hour, day, week, month, quarter or year (default: day, or the periods of the log)')
    .option(
      '--holding-rate <share>',
      'the cost of a unit waiting for a slot, as a share of its price (default: 0.01)',
      shareFlag('--holding-rate', '0.01 or 1%'),
    )
    .option('--capacity <units>', 'the most units that can wait for an item (default: unlimited)', (text) =>
      text === 'unlimited' ? text : capacity(text),
    )
    .option(
      '--loss-cost <cost>',
      'with --capacity, the cost of a unit turned away (default: 0)',
      numberFlag('--loss-cost'),
    )
    .option(
      '--clear-limit <units>',
      'the most units that one visit clears (default: unlimited)',
      numberFlag('--clear-limit', '50'),
    )
    .option('--due-within <slots>', 'the longest wait that is on time', numberFlag('--due-within', '2'))
    .option(
      '--late-cost <cost>',
      'with --due-within, the cost of a unit for each slot past it (default: 0)',
      numberFlag('--late-cost', '2.5'),
    )
    .option('--weekdays', "fit each weekday's demand")
    .optionsGroup('Which lines count:')
    .option('--where <condition>', "such as 'Status!=Cancelled,Void' or 'Store=North'; repeatable", repeated(String))
    .addOption(
      new Option('--sign <sign>', 'of the quantities that are demand (default: negative only if most are)').choices([
        'positive',
        'negative',
      ]),
    )
    .option('--strict', 'exit with status 2 if there is a warning')
    .optionsGroup('Columns, by name or by number from 1 (default: found by their names and their cells):')
    .option('--date <column>', 'the date of the order')
    .option('--item <column>', "the item's code or name")
    .option('--quantity <column>', 'the units ordered, or none for one a line')
    .option('--price <column>', 'the price of one unit, or none');
}

export function addDatedTableFlags(command: Command): Command {
  const order = new Option('--date-order <order>', 'of day, month and year, as in 01/02/2024');
  return addTableFlags(command).addOption(order.choices(['dmy', 'mdy', 'ymd']));
}
