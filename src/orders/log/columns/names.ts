// The usual names of a log's columns, as `columnKey` gives them. In each list the best comes first.
import { ITEM_NAMES } from '../../../input/item-names.js';

export const ROLES = ['date', 'item', 'quantity', 'price'] as const;
export type Role = (typeof ROLES)[number];

// A key has no accents, so neither may a pattern.
const bare = (pattern: string): string => pattern.normalize('NFKD').replace(/\p{M}/gu, '');
export const exactly = (pattern: string): RegExp => new RegExp(`^(${bare(pattern)})$`);
export const containing = (pattern: string, unless = '(?!)'): RegExp =>
  new RegExp(`^(?!.*(${bare(unless)})).*(${bare(pattern)})`);

const OF = '(de|du|del|dela|d|of)?';
const DATE = '(date|datum|fecha|data)(time|heure|hora|andtime)?(utc|gmt)?';
const ORDER = '(orders?|ordered|purchase|commande|cde|bestell(ungs?)?|auftrags?|pedido|orden|created|creation|placed)';
const SALE = '(invoice|transaction|sales?|facture|vente|rechnungs?|beleg|verkaufs?|factura|venta|document|posting)';
const LATER =
  'ship|deliver|dispatch|due|fulfil|cancel|refund|paid|pay|complet|modif|updat|expir|exped|livr|liefer|versand|envio|entrega';
const NOT_OF_ORDER = 'birth|naissance|geburt|nacimiento|validate|candidate';

const LINE = '(line)?(item|product|order|ordered|sales|unit)?';
const QUANTITY = 'quantity|quantities|qty|quantite|qte|menge|anzahl|cantidad|cant|stuckzahl|stueckzahl|quantita';
const NOT_ORDERED = 'return|refund|cancel|retour|storn|devuel|stock|onhand|bestand|lager|einheit|unitof|perunit|pack';

const PRICE = '(price|prix|preis|precio|prezzo)';
const NOT_PER_UNIT = 'total|gesamt|sum|compare|ship|versand|discount|rabatt|list$|group|ext|lineprice|einheit';

export const NAMES: Readonly<Record<Role, readonly RegExp[]>> = {
  date: [
    exactly(`${ORDER}(${DATE}|at|on|time|day|am)|${DATE}${OF}${ORDER}|created|ordered`),
    exactly(DATE),
    exactly(`${SALE}(${DATE}|time|day)|${DATE}${OF}${SALE}`),
    containing('date|datum|fecha|timestamp|zeitstempel', `${LATER}|${NOT_OF_ORDER}`),
    exactly('day|jour|tag|dia|ds|dt|time|when|zeit|zeitpunkt'),
    exactly(
      '(week|semaine|woche|semana|month|mois|monat|mes|quarter|slot|period|periode|periodo)(start(ing)?|end(ing)?|of)?',
    ),
    containing('date|datum|fecha|edat$|paidat$', NOT_OF_ORDER),
  ],
  item: ITEM_NAMES,
  quantity: [
    exactly(`${LINE}(${QUANTITY})(ordered|sold|commandee|vendue|pedida|vendida)?|(bestell|auftrags)menge`),
    exactly(
      'units|units?(sold|ordered)|itemssold|unites|unidades|uds|stuck|stueck|stk|pieces|pcs|demand|nachfrage|demanda',
    ),
    containing('quantit|qty|qte|menge|cantidad', `${NOT_ORDERED}|${LATER}`),
    containing('quantit|qty|qte|menge|cantidad', NOT_ORDERED),
  ],
  price: [
    exactly(
      `(line)?(item)?(unit|einzel|stuck|stueck)${PRICE}|${PRICE}(unitaire|unitario|unit|perunit|each|porunidad|prostuck)(ht|net|netto)?|pu(ht)?`,
    ),
    exactly(`(line)?(item|product|sales?|selling|net|verkaufs|netto)?${PRICE}(${OF}(vente|venta))?|itemcost|pvp`),
    containing(PRICE, NOT_PER_UNIT),
    exactly('unitcost|cost|costperunit|coutunitaire|stuckkosten|costeunitario|puttc'),
  ],
};

export const NO_DATE = containing(NOT_OF_ORDER);
/** These may count units or money. */
export const PERHAPS_QUANTITY = exactly('amount|count|sales|sold|volume|value|nb|nombre');
export const PERIOD = exactly(
  'slot|period[eo]?|day|jour|tag|dia|week|semaine|woche|semana|month|mois|monat|mes|year|annee|jahr|ano',
);
export const TIME_OF_DAY = exactly(`${ORDER}?(time|hour|heure|uhrzeit|zeit|hora)`);
export const ORDER_NUMBER = exactly(`(no|numero)?${OF}(${ORDER}|${SALE})(id|no|nr|number|nummer|ref|reference)?|name`);
export const DESCRIPTION = containing('descri|designation|libelle|bezeichnung|(item|product)(name|title)', 'customer');
export const SUMMARY = /total|^sum|summe|somme|suma$|gesamt|^(average|avg|mean|moyenne|ytd)$/;
export const CURRENCY =
  /currency(code|id|iso)?$|^(devise|wahrung|waehrung|waerk|moneda|moeda|valuta|waluta|divisa|curr|ccy)$/;
/** The date of shipment, the best first. A date that was only asked for or planned is none. */
export const SHIPPED = [
  'ship|dispatch|despatch|fulfil|exped|versand|envio|spedi|verzend|goodsissue',
  'deliver|livr|liefer|entrega|consegna',
].map((words) =>
  containing(
    words,
    'due|plan|request|requir|promis|expect|estimat|schedul|target|latest|earliest|by(date)?$|prev|souhait|wunsch|termin',
  ),
);
