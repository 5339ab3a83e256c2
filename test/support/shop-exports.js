// One synthetic history, written in the shapes of several systems' exports.
import { randomLcg } from 'd3-random';

const NAMES = ['Hinge', 'Latch', 'Bolt, long', 'Washer', 'Bracket', 'Castor', 'Handle', 'Spring'];
const PRICES = [4.25, 12.5, 30, 0.45, 7.9, 18.75, 9.99, 2.1];
const CUSTOMERS = ['North depot', 'South depot', 'East works', 'West works', 'Harbour'];
const two = (number) => String(number).padStart(2, '0');

export function orderLines(orders = 150) {
  const random = randomLcg(0.31);
  const below = (count) => Math.floor(count * random());
  return Array.from({ length: orders }, (_, order) => {
    const time = new Date(
      Date.UTC(2025, 2, 1, 8) + Math.floor((order * 45) / orders) * 86_400_000 + below(36_000) * 1000,
    );
    const [y, m, d] = [time.getUTCFullYear(), two(time.getUTCMonth() + 1), two(time.getUTCDate())];
    const [first, customer] = [below(NAMES.length), below(CUSTOMERS.length)];
    const lines = Array.from({ length: 1 + below(3) }, (_, before) => {
      const at = (first + 3 * before) % NAMES.length;
      const units = 1 + Math.floor(9 * random() ** 2);
      return {
        at,
        name: NAMES[at],
        sku: `HW-${100 + at}`,
        units,
        price: PRICES[at],
        total: +(units * PRICES[at]).toFixed(2),
        line: before + 1,
      };
    });
    const shared = {
      ...{ order: 5001 + order, customer: CUSTOMERS[customer], customerId: 70 + customer, time, y, m, d },
      ...{ iso: `${y}-${m}-${d}`, us: `${+m}/${+d}/${y}`, uk: `${d}/${m}/${y}`, dots: `${d}.${m}.${y}` },
      clock: time.toISOString().slice(11, 19),
      later: new Date(+time + (1 + below(4)) * 86_400_000).toISOString().slice(0, 10),
      orderTotal: +lines.reduce((sum, { total }) => sum + total, 0).toFixed(2),
    };
    return lines.map((line) => ({ ...shared, ...line }));
  }).flat();
}

const comma = (number) => String(number).replace('.', ',');
const once = (l, cell) => (l.line === 1 ? cell : '');

/** For each shape: the separator, what names its items, and each column with its cell. */
// prettier-ignore
export const SHAPES = {
  'Amazon Seller Central': ['\t', 'sku', (l) => ({ 'amazon-order-id': `403-${l.order}`, 'purchase-date': `${l.iso}T${l.clock}+00:00`, 'last-updated-date': l.later, 'order-status': 'Shipped', 'product-name': l.name, sku: l.sku, asin: `B0${l.at}X`, quantity: l.units, currency: 'EUR', 'item-price': l.total, 'item-tax': +(l.total / 5).toFixed(2), 'shipping-price': 3.5 })],
  eBay: [',', 'name', (l) => ({ 'Sales Record Number': l.order, 'Buyer Name': l.customer, 'Item Title': l.name, 'Custom Label': l.at === 0 ? l.sku : '', Quantity: l.units, 'Sold For': `£${l.price}`, 'Postage And Packaging': '£2.90', 'Total Price': `£${(l.orderTotal + 2.9).toFixed(2)}`, 'Sale Date': l.uk, 'Paid On Date': l.uk })],
  Xero: [',', 'name', (l) => ({ ContactName: l.customer, InvoiceNumber: `INV-${l.order}`, Reference: `PO ${l.order}`, InvoiceDate: l.uk, DueDate: l.later, Total: l.orderTotal, InventoryItemCode: l.sku, Description: l.name, Quantity: l.units, UnitAmount: l.price, LineAmount: l.total, AccountCode: 200, TaxType: '20% (VAT on Income)' })],
  NetSuite: [',', 'name', (l) => ({ 'Internal ID': l.order, Date: l.us, Type: 'Sales Order', 'Document Number': `SO${l.order}`, Name: l.customer, 'Line ID': l.line, Item: l.name, Quantity: l.units, 'Item Rate': l.price, Amount: l.total })],
  'Business Central': [';', 'sku', (l) => ({ 'Posting Date': l.dots, 'Entry Type': 'Sale', 'Document No.': l.order, 'Item No.': l.sku, Description: l.name, 'Location Code': 'BLUE', Quantity: -l.units, 'Invoiced Quantity': -l.units, 'Remaining Quantity': 0, 'Sales Amount (Actual)': comma(l.total), 'Entry No.': 10 * l.order + l.line })],
  Toast: [',', 'name', (l) => ({ Location: 'Main', 'Order #': l.order % 40, 'Sent Date': `${l.us} ${l.clock}`, 'Order Date': `${l.us} ${l.clock}`, Server: l.customer, Table: 1 + (l.order % 9), 'Menu Item': l.name, 'Menu Group': l.at < 4 ? 'Small' : 'Large', 'Gross Price': l.total, Discount: 0, 'Net Price': l.total, Qty: l.units, 'Void?': 'false' })],
  Magento: [',', 'sku', (l) => ({ item_id: 10 * l.order + l.line, order_id: l.order, store_id: 1, created_at: `${l.iso} ${l.clock}`, product_type: 'simple', sku: l.sku, name: l.name, qty_canceled: 0, qty_ordered: `${l.units}.0000`, qty_shipped: 0, price: l.price, row_total: l.total })],
  Stripe: [',', 'name', (l) => ({ id: `il_${l.order}${l.line}`, invoice: `in_${l.order}`, customer: `cus_${l.customerId}`, created: l.time / 1000, description: l.name, quantity: l.units, amount: l.total, currency: 'usd' })],
  Exact: [';', 'name', (l) => ({ Ordernummer: l.order, Regel: l.line, Orderdatum: `${l.d}-${l.m}-${l.y}`, Relatie: l.customer, Omschrijving: l.name, Aantal: l.units, Nettoprijs: comma(l.price), Bedrag: comma(l.total) })],
  Fortnox: [';', 'sku', (l) => ({ Fakturanr: once(l, l.order), Fakturadatum: once(l, l.iso), Kundnamn: once(l, l.customer), Artikelnr: l.sku, Antal: l.units, Enhet: 'st', 'À-pris': comma(l.price) })],
  '1C': [';', 'name', (l) => ({ Период: `${l.dots} ${l.clock}`, Контрагент: l.customer, Номенклатура: l.name, Количество: l.units, Сумма: comma(l.total) })],
  'a till in words that are not known': [',', 'name', (l) => ({ Kuitti: l.order, Päivä: l.dots, Ostaja: l.customer, Nimike: l.name, Lkm: l.units, Á: l.price, Yht: l.total })],
  'a warehouse table with its dates in parts': [',', 'sku', (l) => ({ yr: l.y, mon: +l.m, dd: +l.d, cust_no: l.customerId, part_no: l.sku, picks: l.units, std_cost: l.price })],
  'Zoho Inventory': [',', 'sku', (l) => ({ 'Order Date': l.iso, 'Expected Shipment Date': l.later, 'SalesOrder Number': `SO-${l.order}`, Status: 'confirmed', 'Customer Name': l.customer, 'Exchange Rate': 1, 'Item Name': l.name, SKU: l.sku, QuantityOrdered: l.units, QuantityInvoiced: l.line > 1 ? 0 : l.units, 'Usage unit': 'pcs', 'Item Price': l.price, 'Item Total': l.total, Total: l.orderTotal })],
};

export function exportOf([separator, , cellsOf], lines) {
  const quoted = (cell) => (String(cell).includes(separator) ? `"${cell}"` : cell);
  return [Object.keys(cellsOf(lines[0])), ...lines.map((line) => Object.values(cellsOf(line)))].map((cells) =>
    cells.map(quoted).join(separator),
  );
}
