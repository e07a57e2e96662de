<?xml version="1.0" encoding="UTF-8"?>
<!-- MARCXML as a page to read and print, with an entry per record. XSLT 1.0. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:m="http://www.loc.gov/MARC21/slim" exclude-result-prefixes="m">
  <xsl:include href="marc-text.xsl"/>
  <xsl:output method="html" encoding="UTF-8" indent="no" doctype-system="about:legacy-compat"/>

  <!-- The page's heading. -->
  <xsl:param name="title" select="'Titles'"/>

  <xsl:template match="/">
    <html lang="en">
      <head>
        <meta name="viewport" content="width=device-width, initial-scale=1"/>
        <title><xsl:value-of select="$title"/></title>
        <style>
body { font: 1rem/1.45 system-ui, sans-serif; max-width: 50rem; margin: 2rem auto; padding: 0 1rem }
article { border-top: 1px solid #bbb; padding: .75rem 0; break-inside: avoid }
h2 { font-size: 1.1rem; margin: 0 0 .4rem }
dl { display: grid; grid-template-columns: 7rem 1fr; gap: .1rem 1rem; margin: 0 }
dt { grid-column: 1; color: #555 }
dd { grid-column: 2; margin: 0; overflow-wrap: anywhere }
</style>
      </head>
      <body>
        <h1><xsl:value-of select="$title"/></h1>
        <xsl:apply-templates select="m:collection/m:record | m:record"/>
        <xsl:text>&#10;</xsl:text>
      </body>
    </html>
  </xsl:template>

  <xsl:template match="m:record">
    <xsl:text>&#10;</xsl:text>
    <article>
      <h2>
        <xsl:apply-templates select="m:datafield[@tag = '245'][1]/m:subfield[contains('abnp', @code)]" mode="title"/>
        <xsl:if test="not(m:datafield[@tag = '245'])">[No title]</xsl:if>
        <xsl:if test="substring(m:leader, 6, 1) = 'd'"> (deleted)</xsl:if>
      </h2>
      <dl>
        <xsl:call-template name="row">
          <xsl:with-param name="label" select="'By'"/>
          <xsl:with-param name="fields" select="m:datafield[contains(' 100 110 111 700 710 711 ', concat(' ', @tag, ' '))]"/>
          <xsl:with-param name="codes" select="'abcde'"/>
        </xsl:call-template>
        <xsl:call-template name="row">
          <xsl:with-param name="label" select="'Edition'"/>
          <xsl:with-param name="fields" select="m:datafield[@tag = '250']"/>
        </xsl:call-template>
        <xsl:call-template name="row">
          <xsl:with-param name="label" select="'Published'"/>
          <xsl:with-param name="fields" select="m:datafield[@tag = '260' or (@tag = '264' and @ind2 = '1')]"/>
          <xsl:with-param name="codes" select="'abc'"/>
        </xsl:call-template>
        <xsl:call-template name="row">
          <xsl:with-param name="label" select="'Extent'"/>
          <xsl:with-param name="fields" select="m:datafield[@tag = '300' or @tag = '362']"/>
          <xsl:with-param name="codes" select="'abce'"/>
        </xsl:call-template>
        <xsl:call-template name="row">
          <xsl:with-param name="label" select="'Series'"/>
          <xsl:with-param name="fields" select="m:datafield[@tag = '490']"/>
          <xsl:with-param name="codes" select="'av'"/>
        </xsl:call-template>
        <xsl:call-template name="row">
          <xsl:with-param name="label" select="'Part of'"/>
          <xsl:with-param name="fields" select="m:datafield[@tag = '773']"/>
          <xsl:with-param name="codes" select="'tgw'"/>
        </xsl:call-template>
        <xsl:call-template name="row">
          <xsl:with-param name="label" select="'Notes'"/>
          <xsl:with-param name="fields" select="m:datafield[@tag = '500' or @tag = '502' or @tag = '520']"/>
          <xsl:with-param name="codes" select="'abcd'"/>
        </xsl:call-template>
        <xsl:call-template name="row">
          <xsl:with-param name="label" select="'Subjects'"/>
          <xsl:with-param name="fields" select="m:datafield[@tag &gt;= 600 and @tag &lt;= 655]"/>
          <xsl:with-param name="codes" select="'atvxyz'"/>
        </xsl:call-template>
        <xsl:call-template name="row">
          <xsl:with-param name="label" select="'ISBN'"/>
          <xsl:with-param name="fields" select="m:datafield[@tag = '020']"/>
        </xsl:call-template>
        <xsl:call-template name="row">
          <xsl:with-param name="label" select="'ISSN'"/>
          <xsl:with-param name="fields" select="m:datafield[@tag = '022']"/>
        </xsl:call-template>
        <xsl:apply-templates select="m:datafield[@tag = '856']/m:subfield[@code = 'u']" mode="link"/>
        <xsl:for-each select="m:controlfield[@tag = '001']">
          <xsl:text>&#10;</xsl:text>
          <dt>Record</dt>
          <dd><xsl:for-each select="../m:controlfield[@tag = '003']">(<xsl:value-of select="."/>)</xsl:for-each><xsl:value-of select="."/></dd>
        </xsl:for-each>
      </dl>
    </article>
  </xsl:template>

  <xsl:template match="m:subfield" mode="title">
    <xsl:variable name="before" select="preceding-sibling::m:subfield[contains('abnp', @code)][1]"/>
    <xsl:choose>
      <xsl:when test="not($before)"/>
      <xsl:when test="starts-with(., '=') or substring($before, string-length($before)) = '.'"><xsl:text> </xsl:text></xsl:when>
      <xsl:when test="@code = 'b'"> : </xsl:when>
      <xsl:otherwise>. </xsl:otherwise>
    </xsl:choose>
    <xsl:call-template name="text"/>
  </xsl:template>

  <!-- Only an address on the web becomes a link; a record must not bring a script into the page. -->
  <xsl:template match="m:subfield" mode="link">
    <xsl:if test="position() = 1"><xsl:text>&#10;</xsl:text><dt>Online</dt></xsl:if>
    <dd>
      <xsl:for-each select="../m:subfield[@code = '3'][1]"><xsl:value-of select="."/>: </xsl:for-each>
      <xsl:choose>
        <xsl:when test="starts-with(., 'http://') or starts-with(., 'https://')"><a href="{.}"><xsl:value-of select="."/></a></xsl:when>
        <xsl:otherwise><xsl:value-of select="."/></xsl:otherwise>
      </xsl:choose>
    </dd>
  </xsl:template>

  <xsl:template name="row">
    <xsl:param name="label"/>
    <xsl:param name="fields"/>
    <xsl:param name="codes" select="'a'"/>
    <xsl:for-each select="$fields[m:subfield[contains($codes, @code)]]">
      <xsl:if test="position() = 1"><xsl:text>&#10;</xsl:text><dt><xsl:value-of select="$label"/></dt></xsl:if>
      <dd><xsl:call-template name="joined"><xsl:with-param name="codes" select="$codes"/></xsl:call-template></dd>
    </xsl:for-each>
  </xsl:template>
</xsl:stylesheet>
