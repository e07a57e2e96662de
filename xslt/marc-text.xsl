<?xml version="1.0" encoding="UTF-8"?>
<!-- What the other stylesheets share: subfields as plain text. XSLT 1.0. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:m="http://www.loc.gov/MARC21/slim">

  <!-- A value without non-sort marks and without the ISBD sign that leads to the next. A full stop stays: it may end an abbreviation. -->
  <xsl:template name="text">
    <xsl:param name="value" select="."/>
    <xsl:variable name="plain" select="normalize-space(translate($value, '&#x98;&#x9C;', ''))"/>
    <xsl:variable name="end" select="substring($plain, string-length($plain) - 1)"/>
    <xsl:choose>
      <xsl:when test="substring($end, 2) = ',' or $end = ' :' or $end = ' ;' or $end = ' /' or $end = ' ='">
        <xsl:value-of select="normalize-space(substring($plain, 1, string-length($plain) - 1))"/>
      </xsl:when>
      <xsl:otherwise><xsl:value-of select="$plain"/></xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <!-- The subfields of the current field that have one of the codes. -->
  <xsl:template name="joined">
    <xsl:param name="codes" select="'a'"/>
    <xsl:param name="separator" select="', '"/>
    <xsl:for-each select="m:subfield[contains($codes, @code)]">
      <xsl:if test="position() &gt; 1"><xsl:value-of select="$separator"/></xsl:if>
      <xsl:call-template name="text"/>
    </xsl:for-each>
  </xsl:template>
</xsl:stylesheet>
