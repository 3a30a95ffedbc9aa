/** "UnitPrice (£)" gives unit, price. */
export function wordsOf(text: string): string[] {
  const spaced = text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2');
  return spaced.toLowerCase().match(/\p{L}+|\d+/gu) ?? [];
}

const set = (words: string): ReadonlySet<string> => new Set(wordsOf(words));

/** Words of headers, in English and then the commonest of other languages. Case and accents do not count. */
export const vocabulary = {
  item: set(`sku skus item items product products part parts article material stockcode series path unique ean upc gtin
    barcode asin plu artikel produkt produit producto produto prodotto articulo articolo teil matnr artigo vara vare tuote
    nimike towar zboží výrobek tovar termék cikk ürün produs articol proizvod artikl toode prekė produk barang товар
    артикул продукт номенклатура προϊόν είδος 商品 品目 品番 製品 产品 產品 物料 상품 품목 제품 منتج المنتج الصنف מוצר פריט สินค้า`),
  code: set(
    'id no nr nbr num number code ref reference key nummer numero codigo codice cd de du kod код コード 番号 编号 编码 코드',
  ),
  name: set(
    'name description desc descr title label labels bezeichnung beschreibung omschrijving designation nom nombre nazwa название наименование 名 名称 명',
  ),
  place: set(`store shop warehouse whs location loc site plant branch depot dc outlet filiale lager werk magasin tienda
    almacen winkel size colour color variant`),
  /** From the surest name for demand to the least sure. */
  quantity: [
    set('demand demands nachfrage bedarf demande demanda vraag domanda'),
    set(
      `qty quantity quantities qnty units pieces pcs menge anzahl stuck quantite qte cantidad quantidade quantita aantal
      antal ilosc qtd qtde qtdade quant qta unidades uds pezzi stuks antall mængde kvantitet määrä kpl szt množství počet
      mennyiség darab adet miktar cantitate količina kogus kiekis jumlah количество кількість ποσότητα 数量 數量 個数 수량
      الكمية كمية כמות จำนวน`,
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
    lost unmet level soh prognose prevision leftover leftovers unsold restbestand übrig invendus sobras
    sobrante estoque existencias inventario giacenza rimanenza voorraad varasto zapas остаток 在庫 库存 재고`),
  /** What a column such as "Type" calls the rows of demand, besides the names for a quantity. */
  demandRows: set('sale actual actuals history issue invoice shipment outbound delivered completed ist abgang'),
  otherRows: set(`forecast fcst plan budget stock inventory hand onhand receipt receipts received purchase inbound
    return returns returned refund credit adjustment transfer scrap cancelled canceled revenue prognose bestand zugang`),
  /** Rows that take back an earlier row of demand. */
  reversalRows: set(`reversal reversals reversed storno stornierung estorno anulación annulation annullo сторно return
    returns returned refund retoure retour rückgabe devolución devolução reso cancellation`),
  /** What describes a row without naming its item. */
  remark: set(`note notes comment comments remark remarks weekday dow wday holiday promo promotion event status currency
    uom customer client kunde supplier vendor`),
  document: set(
    'invoice order transaction receipt document doc ticket line rechnung beleg auftrag facture factura bon kassenbon kvitto kuitti paragon scontrino recibo cupom чек',
  ),
  clock: set(`hour hr shift daypart stunde uhrzeit schicht heure horaire hora horario turno ora orario uur ploeg timme
    klockslag skift tunti kellonaika vuoro godzina zmiana hodina směna műszak saat vardiya час смена година зміна ώρα
    βάρδια 時 時刻 時間帯 小时 时段 班次 シフト 교대`),
  /** What the cells of such a column say, besides the words above. */
  dayParts:
    set(`early late morning afternoon evening night noon midday day am pm früh spät nacht morgen morgens vormittag
    nachmittag mittag abend abends frühschicht spätschicht nachtschicht matin midi après soir nuit mañana tarde noche manhã
    noite mattina mattino pomeriggio sera notte ochtend middag avond vroeg laat tidig sen morgon förmiddag
    eftermiddag kväll kveld aften natt aamu aamuvuoro ilta iltavuoro yö rano ranna poranna popołudnie popołudniowa wieczór
    noc nocna ranní odpolední noční reggel délelőtt délután éjszaka sabah akşam gece matutino vespertino nocturno noturno
    早番 遅番 早班 晚班 夜班 白班 朝 昼 夜 오전 오후 주간 야간 дневная ночная утро день вечер ночь 午前 午後 上午 下午`),
  /** Headers that show a column to name what is stocked, or where, when it turns out to tell rows apart. */
  things: set(`dept department family category subcategory class group type kind brand model line range flavour flavor
    style drug medicine medication vaccine component ingredient commodity good goods stocked dish book fuel grade crop
    widget variable entity object thing symbol region country state city town market area zone district territory channel
    segment division company hospital ward pharmacy clinic facility centre center hub machine kategorie warengruppe marke
    modell sorte ware medikament land abteilung catégorie famille marque modèle médicament rayon pays categoría familia
    marca modelo medicamento mercadoria loja sucursal região país negozio regione farmaco`),
  /** Headers of what goes with a sale or is left after it, in words too common to settle a column's role. */
  circumstances: set(`till register cashier clerk staff employee operator waiter payment tender weather temperature temp
    rain rainfall footfall visitors customers kasse kassierer wetter temperatur caisse caja cajero caixa cassa temperatura
    waste wastage hours stunden heures horas zeit tijd tid aika czas время 時間 时间 시간 rest reste restant restante restantes resto sobra
    avanzo avanzi rimanente overschot kvar reszta zbytek maradék kalan залишок 残り 剩余`),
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
    eindtotaal totale totales totalt suma somme razem итого всего 合計 合计 总计 yhteensä celkem összesen toplam ukupno σύνολο 합계
    average avg mean median ytd`),
};

// These lists are of everyday words, which would part many a header by chance.
const { demandRows, otherRows, reversalRows, dayParts, things, circumstances, ...ofRoles } = vocabulary;
const known = new Set(
  Object.values(ofRoles)
    .flat()
    .flatMap((words) => [...words]),
);

export const isKnown = (word: string): boolean => known.has(word);

/** As `wordsOf`, and parts two known words that run together, as in INVOICEDATE or Artikelnummer. */
export function headerWords(text: string): string[] {
  // Q.tà and Qt.de are one word.
  const whole = text.includes('.') ? wordsOf(text).join('') : '';
  if (known.has(whole)) return [whole];
  return wordsOf(text).flatMap((word) => {
    if (known.has(word) || word.length > 40) return word;
    const isSpaceless = /^[\p{sc=Han}\p{sc=Katakana}\p{sc=Hangul}]/u.test(word);
    for (let cut = isSpaceless ? 1 : 3; cut <= word.length - (isSpaceless ? 1 : 2); cut++) {
      const [left, right] = [word.slice(0, cut), word.slice(cut)];
      if (known.has(right) && (known.has(left) || known.has(left.replace(/s$/, '')))) return [left, right];
    }
    return /^.{3,}(datum|menge|preis)$/.test(word) ? [word.slice(0, -5), word.slice(-5)] : word;
  });
}
