<?xml version="1.0" encoding="UTF-8"?>
<?bibconv whole-input?>
<!-- MARCXML to a page that lists each multipart set with its volumes in order. XSLT 3.0. -->
<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:m="http://www.loc.gov/MARC21/slim"
    xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:map="http://www.w3.org/2005/xpath-functions/map" xmlns:f="urn:bibconv:sets"
    exclude-result-prefixes="#all" expand-text="yes">
  <xsl:output method="html" html-version="5" encoding="UTF-8" indent="yes"/>

  <!-- The page's heading. -->
  <xsl:param name="title" as="xs:string" select="'Sets and their volumes'"/>

  <xsl:variable name="records" select="//m:record[substring(m:leader, 6, 1) != 'd']"/>
  <xsl:variable name="sets" as="map(xs:string, element())" select="map:merge($records[substring(m:leader, 20, 1) = 'a'] ! map:entry(f:id(.), .), map { 'duplicates': 'use-last' })"/>

  <xsl:template match="/">
    <!-- A dependent part (leader/19 c) links in 773. An independent one (b) links in 8XX, where $7 tells a set from a series. -->
    <xsl:variable name="links" select="$records[substring(m:leader, 20, 1) = 'c']/m:datafield[@tag = '773'],
        $records/m:datafield[@tag = ('800', '810', '811', '830')][m:subfield[@code = 'w'] ! exists($sets(string(.))) = true()
          or (if (m:subfield[@code = '7']) then m:subfield[@code = '7'] ! ends-with(., 'm') = true() else substring(../m:leader, 20, 1) = 'b')]"/>
    <html lang="en">
      <head>
        <meta name="viewport" content="width=device-width, initial-scale=1"/>
        <title>{$title}</title>
        <style xsl:expand-text="no">
body { font: 1rem/1.45 system-ui, sans-serif; max-width: 50rem; margin: 2rem auto; padding: 0 1rem }
h2 { font-size: 1.1rem; margin: 1.5rem 0 0 }
p { margin: 0 0 .4rem; color: #555 }
table { border-collapse: collapse; width: 100% }
th, td { text-align: left; vertical-align: top; padding: .15rem .75rem .15rem 0; border-top: 1px solid #ddd }
</style>
      </head>
      <body>
        <h1>{$title}</h1>
        <xsl:for-each-group select="$sets?*, $links" group-by="if (self::m:record) then f:id(.) else f:target(.)">
          <xsl:sort select="f:set-title(current-group()) => replace('&#x98;[^&#x9C;]*&#x9C; *', '') => normalize-unicode('NFD') => replace('\p{M}', '') => lower-case()"/>
          <xsl:sort select="current-grouping-key()"/>
          <xsl:call-template name="set">
            <xsl:with-param name="id" select="current-grouping-key()"/>
            <xsl:with-param name="members" select="current-group()"/>
          </xsl:call-template>
        </xsl:for-each-group>
      </body>
    </html>
  </xsl:template>

  <xsl:template name="set">
    <xsl:param name="id" as="xs:string"/>
    <xsl:param name="members" as="element()+"/>
    <xsl:variable name="links" select="$members[self::m:datafield]"/>
    <section>
      <h2>{f:plain(f:set-title($members))}</h2>
      <p>{f:plain($id)}; {count($links)} volume{'s'[count($links) != 1]}{'; the record of the set is not in the input'[not($members[self::m:record])]}</p>
      <xsl:if test="$links">
        <table>
          <tr><th>Volume</th><th>Title</th><th>Year</th><th>Record</th></tr>
          <xsl:for-each select="$links">
            <xsl:sort select="f:sort-key(.)"/>
            <tr>
              <td>{f:plain(f:numbering(.))}</td>
              <td>{f:plain(string-join(../m:datafield[@tag = '245']/m:subfield[@code = (if (current()/@tag = '773') then 'p' else ('a', 'n', 'p'))], '. '))}</td>
              <td>{substring(../m:controlfield[@tag = '008'][1], 8, 4)[matches(., '^\d+$')]}</td>
              <td>{f:id(..)}</td>
            </tr>
          </xsl:for-each>
        </table>
      </xsl:if>
    </section>
  </xsl:template>

  <!-- An id as $w spells it. -->
  <xsl:function name="f:id" as="xs:string">
    <xsl:param name="record" as="element()"/>
    <xsl:sequence select="$record/m:controlfield[@tag = '003'][1] ! ('(' || . || ')') || $record/m:controlfield[@tag = '001'][1]"/>
  </xsl:function>

  <!-- The set that a link means: one that is at hand, else its first id, else its title. An id without a catalogue is of the part's. -->
  <xsl:function name="f:target" as="xs:string">
    <xsl:param name="link" as="element()"/>
    <xsl:variable name="ids" select="$link/m:subfield[@code = 'w']
        ! (if (starts-with(., '(')) then string(.) else $link/../m:controlfield[@tag = '003'][1] ! ('(' || . || ')') || .)"/>
    <xsl:sequence select="($ids[exists($sets(.))], $ids, f:set-title($link))[1]"/>
  </xsl:function>

  <!-- From the set's record, else from a link; a dependent part repeats it in 245 $a. -->
  <xsl:function name="f:set-title" as="xs:string">
    <xsl:param name="members" as="element()+"/>
    <xsl:sequence select="string(($members[self::m:record]/m:datafield[@tag = '245']/m:subfield[@code = 'a'],
        $members/m:subfield[@code = 't' or (@code = 'a' and ../@tag = '830')],
        $members[@tag = '773']/../m:datafield[@tag = '245']/m:subfield[@code = 'a'], '[No title]')[1])"/>
  </xsl:function>

  <xsl:function name="f:numbering" as="xs:string">
    <xsl:param name="link" as="element()"/>
    <xsl:variable name="stated" select="$link[@tag = '773']/../m:datafield[@tag = '245']/m:subfield[@code = 'n']"/>
    <xsl:sequence select="string-join(if ($stated) then $stated else $link/m:subfield[@code = (if (../@tag = '773') then 'g' else 'v')], ' ')"/>
  </xsl:function>

  <!-- The sort form of the link if it has one. Numbers are padded, so that 2 comes before 10. -->
  <xsl:function name="f:sort-key" as="xs:string">
    <xsl:param name="link" as="element()"/>
    <xsl:variable name="form" select="($link/m:subfield[@code = (if (../@tag = '773') then 'q' else '9')], f:numbering($link))[1]"/>
    <xsl:sequence select="string-join(analyze-string($form, '[0-9]+')/* ! (if (self::*:match) then substring('000000000000' || ., string-length(.) + 1) else lower-case(.)))"/>
  </xsl:function>

  <xsl:function name="f:plain" as="xs:string">
    <xsl:param name="text" as="xs:string"/>
    <xsl:sequence select="translate($text, '&#x98;&#x9C;', '') => replace('( [:;/=]|,)$', '')"/>
  </xsl:function>
</xsl:stylesheet>
