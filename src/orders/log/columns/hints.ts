// Words in a header that speak for a role or against it, without being its usual name. The cells have the last word.
import { containing, exactly } from './names.js';

const ITEM =
  'sku|item|produ[ciktz]|prodott|produto|artic|artik|artigo|material|part(no|num|name|$)|ware|vare|vara|tuote|towar|zbozi|termek|urun|' +
  'listing|goods|dish|menu|title|isbn|drug|medic|商品|品名|品番|品目|产品|產品|物料|상품|품목|товар|номенклатур|артикул|наименован';
const GROUP =
  'categ|kategor|type|typ$|group|grupp|class|famil|brand|marke|depart|line$|status|option|modifier|colou?r|size|tag';
const PARTY =
  'custom|client|kund|klant|klient|asiakas|buyer|patient|member|user|employee|cashier|staff|server|salesp|salesrep|vendor|' +
  'supplier|lieferant|fournisseur|company|contact|billing|shipping|shipto|billto|soldto|recipient|account|email|phone|' +
  'firstname|lastname|fullname|顧客|得意先|客户|고객|клиент|покупател|контрагент';
const PLACE =
  'store|shop|branch|filial|outlet|location|site|plant|warehouse|region|territor|countr|city|state$|zip|post(al)?code|' +
  'address|channel|market|till|register|terminal|table|aisle|bin$|shelf|zone|店|门店|магазин|склад';
const CALENDAR =
  '^(iso|fiscal|order|sales?|calendar)?(year|yr|quarter|qtr|month|week|wk|day|weekday|dayof(week|month|year)|dow|hour|minute|' +
  'jahr|monat|woche|kw|tag|wochentag|stunde|annee|mois|semaine|jour|heure|ano|mes|semana|dia|hora|anno|mese|giorno|' +
  'jaar|maand|dag|uur|年|月|日|曜日|时|時)(no|num|number|name|ofyear|ofday)?$';
const REFERENCE =
  '(order|invoice|receipt|ticket|transaction|document|beleg|auftrag|rechnung|facture|commande|pedido|bill|batch|lot|row|line)' +
  '(id|no|nr|num|number|nummer|ref|reference|key)?$';
const OTHER = 'currency|payment|method|status|weather|holiday|gender|reason|uom$|^unit(ofmeasure)?$';
const MONEY = 'price|prix|preis|precio|cost|total|amount|tax|vat|discount|fee|margin|profit|revenue';

export const HINTS = {
  item: containing(ITEM, `${GROUP}|${MONEY}|quantit|qty|count|date`),
  noItem: containing(
    [PARTY, PLACE, CALENDAR, REFERENCE, OTHER].join('|'),
    'sku|(item|product|part)(no|num|id|code|name)',
  ),
  group: containing(GROUP),
  calendar: containing(CALENDAR),
  quantity: containing(
    'aantal|antal|antall|maara|kpl|ilosc|mnozstvi|pocet|mennyiseg|darab|adet|miktar|quantidade|qtd|qta|cantitate|jumlah|' +
      'issued|sold|ordered|dispensed|consumed|picked|usage|units|pieces|copies|数量|數量|個数|件数|수량|количеств|колво|кількість',
    `${MONEY}|${PARTY}|stock|onhand|return|refund|date`,
  ),
  noQuantity: containing(
    `${PARTY}|${PLACE}|${CALENDAR}|${REFERENCE}|${OTHER}|${GROUP}|${MONEY}|(id|no|nr|number|nummer|code|key|index|age|days|time)$|` +
      'rating|score|stars|rank|priority|level|seq|pos|guests|covers|seat|weight|length|width|height|temp|percent|pct|' +
      'stock|onhand|balance|bestand|return|refund|cancel|pack|version|shift|floor|room|duration|minutes|points',
  ),
  price: containing(
    'cost|kosten|cout|prijs|pris|preco|hinta|cena|fiyat|pret|harga|egysegar|valorunit|unitvalue|unitamount|tarif|' +
      '^(unit|item)?rate$|^each$|^mrp$|単価|価格|单价|單價|价格|단가|가격|цена|ціна',
    'total|sum|ext|ship|freight|cent(er|re)',
  ),
  noPrice: containing(
    'margin|marge|markup|percent|pct|level|tier|class|band|group|categ|type|code|id$|index|change|diff|factor|' +
      '^tax|^vat|taxrate|(tax|vat)(amount)?$|discount|rabatt|ship|freight|fee|tip|profit|refund|weight|balance|exchange',
    '(incl?|excl?|ex|with|without|before|after|including|excluding)(tax|vat|discount)|paid',
  ),
  total: containing(
    'total|totaal|amount|betrag|montant|importe|importo|bedrag|belopp|summ[ae]|gesamt|revenue|umsatz|turnover|' +
      'ext(ended)?(price|cost)|lineprice|sales$|value$|wert$|valor|wartosc|tutar|^(net|gross)$|金額|金额|合計|금액|сумма',
    'quantit|qty|units|items',
  ),
  orderTotal: containing('(order|invoice|grand|receipt|cart|basket|running)(sub)?(total|amount|value)'),
  year: exactly('(iso|fiscal|order|sales?|calendar|date)?(year|yr|yyyy|jahr|annee|an|ano|anno|jaar|ar|rok|年|년|год)'),
  month: exactly(
    '(order|sales?|calendar|date)?(month|mon|mm|monat|mois|mes|mese|maand|manad|miesiac|月|월|месяц)(no|num|number|name)?',
  ),
  day: exactly(
    '(order|sales?|calendar|date)?(day|dd|dayofmonth|tag|jour|dia|giorno|dag|dzien|日|일|день)(no|num|number)?',
  ),
  week: containing(
    'week|wk|woche|^[kc]w$|semaine|semana|settimana|vecka|^uge?e?$|viikko|tydzien|週|周|недел',
    'weekday|dayof',
  ),
  status: containing('status|state$|statut|estado|stato|etat|zustand|type$|状態|状态|статус'),
  measure: exactly(
    '(base|sales|order|quantity|qty)?(unit|uom|um|unitofmeasure(ment)?(code)?|measure)|(mengen)?einheit|me|meins|vrkme|' +
      'unite(demesure)?|unidad(demedida)?|unidade|unita|eenheid|enhet|単位|单位',
  ),
} as const;
