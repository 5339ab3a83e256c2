const THING = '(order|line)?(item|product|produit|produkt|producto|article|artikel|articulo|part|teile?|buffer)';
// On their own, these more often give an amount or a trait.
const ITEM = `(${THING}|art|piece|material|stock|variant|variation)`;
const CODE = '(code|codigo|cod|number|nummer|numero|num|no|nr|ref|reference|referencia|key)';
const NAME = '(name|nom|nombre|title|titel|titre|label|libelle|bezeichnung|designation)';
const DESCRIPTION = '(description|descripcion|desc|beschreibung)';
const OF = '(de|du|del|dela|d|del?l)?';

/** The usual names of a column of items, as `columnKey` gives them, the best first: codes, then names, then prose. */
export const ITEM_NAMES: readonly RegExp[] = [
  `(${ITEM})?(sku|ugs)(${CODE}|id)?`,
  `${ITEM}${CODE}|${CODE}${OF}${ITEM}|sachnummer|matnr|pn`,
  `${ITEM}id|id${OF}${ITEM}`,
  'code|codigo|plu|asin|isbn|mpn',
  `${THING}s?`,
  'ean|ean13|gtin|upc|barcode|codebarres?|ref|reference|referencia',
  `${ITEM}${NAME}|${NAME}${OF}${ITEM}`,
  `${ITEM}${DESCRIPTION}|${DESCRIPTION}(${OF}${ITEM})?|designation|libelle|bezeichnung`,
  `${NAME}|material|piece|variant`,
].map((pattern) => new RegExp(`^(${pattern})$`));
