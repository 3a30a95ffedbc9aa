const set = (words: string): ReadonlySet<string> => new Set(words.split(/\s+/));

/** Words of headers in lower case without accents: English, and the commonest of some European languages. */
export const vocabulary = {
  item: set(`sku skus item items product products part parts article material stockcode series path unique ean upc gtin
    barcode asin plu artikel produkt produit producto produto prodotto articulo articolo teil matnr`),
  code: set('id no nr nbr num number code ref reference key nummer numero codigo codice cd de du'),
  name: set(
    'name description desc descr title label labels bezeichnung beschreibung omschrijving designation nom nombre',
  ),
  place: set(`store shop warehouse whs location loc site plant branch depot dc outlet filiale lager werk magasin tienda
    almacen winkel size colour color variant`),
  /** From the surest name for demand to the least sure. */
  quantity: [
    set('demand demands nachfrage bedarf demande demanda vraag domanda'),
    set(
      'qty quantity quantities qnty units pieces pcs menge anzahl stuck quantite qte cantidad quantidade quantita aantal antal ilosc количество 数量',
    ),
    set(`sales sold usage consumption consumed issued issues shipped shipments orders ordered absatz verbrauch ventes
      ventas vendas vendite verkoop afzet`),
    set('y target value values volume count actual actuals amount'),
  ],
  price: set(
    'price prices preis einzelpreis stuckpreis prix precio preco prezzo prijs unitprice cost costs kosten msrp rrp pris cena цена 单价 単価 价格',
  ),
  money: set(`revenue turnover amount amt value margin profit discount tax vat usd eur gbp dollars umsatz betrag wert
    montant importe omzet`),
  leadTime: set('lead leadtime lt lieferzeit wiederbeschaffungszeit delai levertijd plazo'),
  /** Numbers that stand beside demand and are not it. */
  measure: set(`forecast fcst predicted prediction yhat mse plan planned budget stock inventory hand onhand balance
    bestand safety reorder moq min max minimum maximum weight returned returns received receipts backorder backorders
    cancelled open remaining pack per rate percent pct share std sd cv available avail cumulative cum opening closing
    lost unmet level soh prognose prevision`),
  /** What a column such as "Type" calls the rows of demand, besides the names for a quantity. */
  demandRows: set('sale actual actuals history issue invoice shipment outbound delivered completed ist abgang'),
  otherRows: set(`forecast fcst plan budget stock inventory hand onhand receipt receipts received purchase inbound
    return returns returned refund credit adjustment transfer scrap cancelled canceled revenue prognose bestand zugang`),
  /** What describes a row without naming its item. */
  remark: set(`note notes comment comments remark remarks weekday dow wday holiday promo promotion event status currency
    uom customer client kunde supplier vendor`),
  document: set('invoice order transaction receipt document doc ticket line rechnung beleg auftrag facture factura'),
  date: set('date dates ds dt datetime timestamp datum fecha data'),
  period: set('period periods time t step periode periodo'),
  /** Dates that are not when the demand arose. */
  sideDate: set(`ship shipped shipping delivery delivered due expiry expiration updated modified launch end ending
    exported printed promised payment paid`),
  day: set('day days d daily tag tage jour jours dia dias dag'),
  week: set('week weeks wk wks w cw kw weekly woche wochen semaine semaines semana'),
  month: set('month months mon mth mo m monthly monat monate mois mes maand mese'),
  quarter: set('quarter quarters qtr q quarterly quartal trimestre'),
  year: set('year years yr fy yearly jahr annee ano jaar anno'),
  total: set(`total totals subtotal subtotals sum summe gesamt gesamtsumme gesamtergebnis zwischensumme totaal
    eindtotaal totale totales totalt suma somme razem итого всего 合計 合计 总计 average avg mean median ytd`),
};

/** "UnitPrice (£)" gives unit, price. */
export function wordsOf(text: string): string[] {
  const spaced = text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2');
  return spaced.toLowerCase().match(/\p{L}+|\d+/gu) ?? [];
}

// The words for kinds of rows are short, and would part many a header by chance.
const known = new Set(
  Object.values({ ...vocabulary, demandRows: [], otherRows: [] })
    .flat()
    .flatMap((words) => [...words]),
);

export const isKnown = (word: string): boolean => known.has(word);

/** As `wordsOf`, and parts two known words that run together, as in INVOICEDATE or Artikelnummer. */
export function headerWords(text: string): string[] {
  return wordsOf(text).flatMap((word) => {
    if (known.has(word) || word.length > 40) return word;
    for (let cut = 3; cut <= word.length - 2; cut++) {
      const [left, right] = [word.slice(0, cut), word.slice(cut)];
      if (known.has(right) && (known.has(left) || known.has(left.replace(/s$/, '')))) return [left, right];
    }
    return /^.{3,}(datum|menge|preis)$/.test(word) ? [word.slice(0, -5), word.slice(-5)] : word;
  });
}
