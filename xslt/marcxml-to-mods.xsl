<?xml version="1.0" encoding="UTF-8"?>
<!-- MARCXML to the core elements of MODS 3. XSLT 1.0. Authority and holdings records and deletions are left out, each with a message. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:m="http://www.loc.gov/MARC21/slim"
    xmlns="http://www.loc.gov/mods/v3" exclude-result-prefixes="m">
  <xsl:include href="marc-text.xsl"/>
  <xsl:output method="xml" encoding="UTF-8" indent="yes"/>

  <xsl:template match="/">
    <modsCollection>
      <xsl:apply-templates select="m:collection/m:record | m:record"/>
    </modsCollection>
  </xsl:template>

  <xsl:template match="m:record[contains('zuvxyqw', substring(m:leader, 7, 1)) or substring(m:leader, 6, 1) = 'd']">
    <xsl:message><xsl:value-of select="m:controlfield[@tag = '001']"/> describes no resource, and was left out</xsl:message>
  </xsl:template>

  <xsl:template match="m:record">
    <mods version="3.7">
      <xsl:apply-templates mode="title" select="m:datafield[@tag = '245']"/>
      <xsl:apply-templates mode="title" select="m:datafield[contains(' 130 210 240 246 247 ', concat(' ', @tag, ' '))]"/>
      <xsl:apply-templates mode="name" select="m:datafield[contains(' 100 110 111 700 710 711 ', concat(' ', @tag, ' '))][not(m:subfield[@code = 't'])]"/>
      <xsl:call-template name="type"/>
      <xsl:for-each select="m:datafield[@tag = '655']/m:subfield[@code = 'a']">
        <genre><xsl:call-template name="authority"/><xsl:call-template name="text"/></genre>
      </xsl:for-each>
      <xsl:call-template name="origin"/>
      <xsl:call-template name="languages"/>
      <xsl:call-template name="physical"/>
      <xsl:apply-templates mode="note" select="m:datafield[@tag = '245' or starts-with(@tag, '5')]"/>
      <xsl:apply-templates mode="subject" select="m:datafield[starts-with(@tag, '6')]"/>
      <xsl:for-each select="m:datafield[@tag = '082' or @tag = '083']/m:subfield[@code = 'a']">
        <classification authority="ddc">
          <xsl:for-each select="../m:subfield[@code = '2'][1]"><xsl:attribute name="edition"><xsl:value-of select="."/></xsl:attribute></xsl:for-each>
          <xsl:value-of select="."/>
        </classification>
      </xsl:for-each>
      <xsl:apply-templates mode="related" select="m:datafield[@tag = '490' or starts-with(@tag, '7') or starts-with(@tag, '8')]"/>
      <xsl:apply-templates mode="identifier" select="m:datafield[starts-with(@tag, '0')]/m:subfield[@code = 'a']"/>
      <xsl:for-each select="m:datafield[@tag = '856']/m:subfield[@code = 'u']">
        <location>
          <url>
            <xsl:for-each select="../m:subfield[@code = '3'][1]"><xsl:attribute name="displayLabel"><xsl:value-of select="."/></xsl:attribute></xsl:for-each>
            <xsl:value-of select="."/>
          </url>
        </location>
      </xsl:for-each>
      <xsl:call-template name="record-info"/>
    </mods>
  </xsl:template>

  <!-- Titles -->

  <xsl:template mode="title" match="m:datafield">
    <titleInfo>
      <xsl:choose>
        <xsl:when test="@tag = '130' or @tag = '240'"><xsl:attribute name="type">uniform</xsl:attribute></xsl:when>
        <xsl:when test="@tag = '210'"><xsl:attribute name="type">abbreviated</xsl:attribute></xsl:when>
        <xsl:when test="@tag != '245'"><xsl:attribute name="type">alternative</xsl:attribute></xsl:when>
      </xsl:choose>
      <xsl:for-each select="m:subfield">
        <xsl:choose>
          <xsl:when test="@code = 'a'"><xsl:call-template name="title-proper"/></xsl:when>
          <xsl:when test="@code = 'b' and not(starts-with(., '='))"><subTitle><xsl:call-template name="text"/></subTitle></xsl:when>
          <xsl:when test="@code = 'n'"><partNumber><xsl:call-template name="text"/></partNumber></xsl:when>
          <xsl:when test="@code = 'p'"><partName><xsl:call-template name="text"/></partName></xsl:when>
        </xsl:choose>
      </xsl:for-each>
    </titleInfo>
    <xsl:for-each select="m:subfield[@code = 'b'][starts-with(., '=')]">
      <titleInfo type="translated"><title><xsl:call-template name="text"><xsl:with-param name="value" select="substring(., 2)"/></xsl:call-template></title></titleInfo>
    </xsl:for-each>
  </xsl:template>

  <!-- An article stands between the non-sort marks, or the second indicator of 245 counts its characters. -->
  <xsl:template name="title-proper">
    <xsl:variable name="length">
      <xsl:choose>
        <xsl:when test="starts-with(., '&#x98;') and contains(., '&#x9C;')"><xsl:value-of select="string-length(substring-before(., '&#x9C;')) + 1"/></xsl:when>
        <xsl:when test="../@tag = '245' and ../@ind2 &gt; 0"><xsl:value-of select="../@ind2"/></xsl:when>
        <xsl:otherwise>0</xsl:otherwise>
      </xsl:choose>
    </xsl:variable>
    <xsl:if test="$length &gt; 0">
      <nonSort>
        <xsl:value-of select="translate(substring(., 1, $length), '&#x98;&#x9C;', '')"/>
        <xsl:if test="substring(., $length + 1, 1) = ' '"><xsl:text> </xsl:text></xsl:if>
      </nonSort>
    </xsl:if>
    <title><xsl:call-template name="text"><xsl:with-param name="value" select="substring(., $length + 1)"/></xsl:call-template></title>
  </xsl:template>

  <!-- Names -->

  <xsl:template mode="name" match="m:datafield">
    <xsl:variable name="kind" select="substring(@tag, 2)"/>
    <name>
      <xsl:attribute name="type">
        <xsl:choose>
          <xsl:when test="$kind = '00'">personal</xsl:when>
          <xsl:when test="$kind = '10'">corporate</xsl:when>
          <xsl:otherwise>conference</xsl:otherwise>
        </xsl:choose>
      </xsl:attribute>
      <xsl:if test="starts-with(@tag, '1')"><xsl:attribute name="usage">primary</xsl:attribute></xsl:if>
      <xsl:call-template name="gnd"/>
      <xsl:for-each select="m:subfield[contains('abcdgn', @code)]">
        <namePart>
          <xsl:if test="$kind = '00' and @code = 'd'"><xsl:attribute name="type">date</xsl:attribute></xsl:if>
          <xsl:if test="$kind = '00' and (@code = 'b' or @code = 'c')"><xsl:attribute name="type">termsOfAddress</xsl:attribute></xsl:if>
          <xsl:call-template name="text"/>
        </namePart>
      </xsl:for-each>
      <xsl:for-each select="m:subfield[($kind != '11' and @code = 'e') or ($kind = '11' and @code = 'j')]">
        <role><roleTerm type="text"><xsl:call-template name="text"/></roleTerm></role>
      </xsl:for-each>
      <xsl:for-each select="m:subfield[@code = '4'][string-length() = 3]">
        <role><roleTerm type="code" authority="marcrelator"><xsl:value-of select="."/></roleTerm></role>
      </xsl:for-each>
    </name>
  </xsl:template>

  <xsl:template name="gnd">
    <xsl:for-each select="m:subfield[@code = '0'][starts-with(., '(DE-588)')][1]">
      <xsl:attribute name="valueURI">https://d-nb.info/gnd/<xsl:value-of select="normalize-space(substring-after(., ')'))"/></xsl:attribute>
    </xsl:for-each>
  </xsl:template>

  <xsl:template name="authority">
    <xsl:for-each select="ancestor-or-self::m:datafield">
      <xsl:choose>
        <xsl:when test="m:subfield[@code = '2']"><xsl:attribute name="authority"><xsl:value-of select="m:subfield[@code = '2']"/></xsl:attribute></xsl:when>
        <xsl:when test="@ind2 = '0' and @tag != '653'"><xsl:attribute name="authority">lcsh</xsl:attribute></xsl:when>
      </xsl:choose>
    </xsl:for-each>
  </xsl:template>

  <!-- Description -->

  <xsl:template name="type">
    <xsl:variable name="type" select="substring(m:leader, 7, 1)"/>
    <typeOfResource>
      <xsl:if test="contains('dft', $type)"><xsl:attribute name="manuscript">yes</xsl:attribute></xsl:if>
      <xsl:choose>
        <xsl:when test="contains('at', $type)">text</xsl:when>
        <xsl:when test="contains('cd', $type)">notated music</xsl:when>
        <xsl:when test="contains('ef', $type)">cartographic</xsl:when>
        <xsl:when test="$type = 'g'">moving image</xsl:when>
        <xsl:when test="$type = 'i'">sound recording-nonmusical</xsl:when>
        <xsl:when test="$type = 'j'">sound recording-musical</xsl:when>
        <xsl:when test="$type = 'k'">still image</xsl:when>
        <xsl:when test="$type = 'm'">software, multimedia</xsl:when>
        <xsl:when test="$type = 'r'">three dimensional object</xsl:when>
        <xsl:otherwise>mixed material</xsl:otherwise>
      </xsl:choose>
    </typeOfResource>
  </xsl:template>

  <xsl:template name="origin">
    <xsl:variable name="imprint" select="m:datafield[@tag = '260' or (@tag = '264' and @ind2 = '1')]/m:subfield"/>
    <xsl:variable name="year" select="substring(m:controlfield[@tag = '008'], 8, 4)"/>
    <xsl:variable name="level" select="substring(m:leader, 8, 1)"/>
    <originInfo>
      <xsl:for-each select="$imprint[@code = 'a']"><place><placeTerm type="text"><xsl:call-template name="text"/></placeTerm></place></xsl:for-each>
      <xsl:for-each select="$imprint[@code = 'b']"><publisher><xsl:call-template name="text"/></publisher></xsl:for-each>
      <xsl:for-each select="$imprint[@code = 'c']"><dateIssued><xsl:call-template name="text"/></dateIssued></xsl:for-each>
      <xsl:if test="string-length($year) = 4 and translate($year, '0123456789', '') = ''">
        <dateIssued encoding="marc"><xsl:value-of select="$year"/></dateIssued>
      </xsl:if>
      <xsl:for-each select="m:datafield[@tag = '264' and @ind2 = '4']/m:subfield[@code = 'c']"><copyrightDate><xsl:call-template name="text"/></copyrightDate></xsl:for-each>
      <xsl:for-each select="m:datafield[@tag = '250']/m:subfield[@code = 'a']"><edition><xsl:call-template name="text"/></edition></xsl:for-each>
      <issuance>
        <xsl:choose>
          <xsl:when test="$level = 's' or $level = 'b'">serial</xsl:when>
          <xsl:when test="$level = 'i'">integrating resource</xsl:when>
          <xsl:when test="substring(m:leader, 20, 1) = 'a'">multipart monograph</xsl:when>
          <xsl:otherwise>monographic</xsl:otherwise>
        </xsl:choose>
      </issuance>
      <xsl:for-each select="m:datafield[@tag = '310']/m:subfield[@code = 'a']"><frequency><xsl:call-template name="text"/></frequency></xsl:for-each>
    </originInfo>
  </xsl:template>

  <xsl:template name="languages">
    <xsl:variable name="listed" select="m:datafield[@tag = '041'][@ind2 != '7']/m:subfield[@code = 'a']"/>
    <xsl:variable name="fixed" select="translate(substring(m:controlfield[@tag = '008'], 36, 3), ' |', '')"/>
    <xsl:for-each select="$listed">
      <language><languageTerm type="code" authority="iso639-2b"><xsl:value-of select="."/></languageTerm></language>
    </xsl:for-each>
    <xsl:if test="not($listed) and string-length($fixed) = 3">
      <language><languageTerm type="code" authority="iso639-2b"><xsl:value-of select="$fixed"/></languageTerm></language>
    </xsl:if>
  </xsl:template>

  <xsl:template name="physical">
    <xsl:variable name="carriers" select="m:datafield[@tag = '338']/m:subfield[@code = 'a']"/>
    <xsl:if test="$carriers or m:datafield[@tag = '300']">
      <physicalDescription>
        <xsl:for-each select="$carriers"><form type="carrier"><xsl:call-template name="authority"/><xsl:call-template name="text"/></form></xsl:for-each>
        <xsl:for-each select="m:datafield[@tag = '300']">
          <extent><xsl:call-template name="joined"><xsl:with-param name="codes" select="'abce'"/><xsl:with-param name="separator" select="' ; '"/></xsl:call-template></extent>
        </xsl:for-each>
      </physicalDescription>
    </xsl:if>
  </xsl:template>

  <!-- Notes; 59X are local, and stay out. -->

  <xsl:template mode="note" match="m:datafield"/>

  <xsl:template mode="note" match="m:datafield[@tag = '245']">
    <xsl:for-each select="m:subfield[@code = 'c']"><note type="statement of responsibility"><xsl:call-template name="text"/></note></xsl:for-each>
  </xsl:template>

  <xsl:template mode="note" match="m:datafield[@tag = '500' or @tag = '504' or @tag = '546']">
    <note><xsl:call-template name="joined"/></note>
  </xsl:template>

  <xsl:template mode="note" match="m:datafield[@tag = '502']">
    <note type="thesis"><xsl:call-template name="joined"><xsl:with-param name="codes" select="'abcd'"/></xsl:call-template></note>
  </xsl:template>

  <xsl:template mode="note" match="m:datafield[@tag = '505']">
    <tableOfContents><xsl:call-template name="joined"><xsl:with-param name="codes" select="'agrt'"/><xsl:with-param name="separator" select="' -- '"/></xsl:call-template></tableOfContents>
  </xsl:template>

  <xsl:template mode="note" match="m:datafield[@tag = '520']">
    <abstract><xsl:call-template name="joined"><xsl:with-param name="codes" select="'ab'"/><xsl:with-param name="separator" select="' '"/></xsl:call-template></abstract>
  </xsl:template>

  <xsl:template mode="note" match="m:datafield[@tag = '506' or @tag = '540']">
    <accessCondition type="use and reproduction">
      <xsl:if test="@tag = '506'"><xsl:attribute name="type">restriction on access</xsl:attribute></xsl:if>
      <xsl:call-template name="joined"><xsl:with-param name="codes" select="'afu'"/></xsl:call-template>
    </accessCondition>
  </xsl:template>

  <!-- Subjects -->

  <xsl:template mode="subject" match="m:datafield"/>

  <xsl:template mode="subject" match="m:datafield[contains(' 600 610 611 630 648 650 651 653 ', concat(' ', @tag, ' '))]">
    <subject>
      <xsl:call-template name="authority"/>
      <xsl:call-template name="gnd"/>
      <xsl:if test="@tag &lt; 630"><xsl:apply-templates mode="name" select="."/></xsl:if>
      <xsl:for-each select="m:subfield">
        <xsl:variable name="place" select="concat(../@tag, @code)"/>
        <xsl:choose>
          <xsl:when test="$place = '630a' or @code = 't'"><titleInfo><title><xsl:call-template name="text"/></title></titleInfo></xsl:when>
          <xsl:when test="$place = '648a' or @code = 'y'"><temporal><xsl:call-template name="text"/></temporal></xsl:when>
          <xsl:when test="$place = '651a' or @code = 'z'"><geographic><xsl:call-template name="text"/></geographic></xsl:when>
          <xsl:when test="$place = '650a' or $place = '653a' or @code = 'x'"><topic><xsl:call-template name="text"/></topic></xsl:when>
          <xsl:when test="@code = 'v'"><genre><xsl:call-template name="text"/></genre></xsl:when>
        </xsl:choose>
      </xsl:for-each>
    </subject>
  </xsl:template>

  <!-- Links. A traced 490 is said again in 8XX. -->

  <xsl:template mode="related" match="m:datafield"/>

  <xsl:template mode="related" match="m:datafield[(@tag = '490' and (@ind1 != '1' or not(../m:datafield[@tag &gt;= 800 and @tag &lt;= 830])))
      or contains(' 770 772 773 775 776 780 785 800 810 811 830 ', concat(' ', @tag, ' '))]">
    <xsl:variable name="title" select="m:subfield[@code = 't' or (@code = 'a' and (../@tag = '490' or ../@tag = '830'))]"/>
    <relatedItem>
      <xsl:attribute name="type">
        <xsl:choose>
          <xsl:when test="@tag = '770'">constituent</xsl:when>
          <xsl:when test="@tag = '772' or @tag = '773'">host</xsl:when>
          <xsl:when test="@tag = '775'">otherVersion</xsl:when>
          <xsl:when test="@tag = '776'">otherFormat</xsl:when>
          <xsl:when test="@tag = '780'">preceding</xsl:when>
          <xsl:when test="@tag = '785'">succeeding</xsl:when>
          <xsl:otherwise>series</xsl:otherwise>
        </xsl:choose>
      </xsl:attribute>
      <xsl:for-each select="$title"><titleInfo><title><xsl:call-template name="text"/></title></titleInfo></xsl:for-each>
      <xsl:for-each select="m:subfield[@code = 'x']"><identifier type="issn"><xsl:call-template name="text"/></identifier></xsl:for-each>
      <xsl:for-each select="m:subfield[@code = 'w']"><identifier type="local"><xsl:value-of select="."/></identifier></xsl:for-each>
      <xsl:for-each select="m:subfield[@code = 'v' or (@code = 'g' and starts-with(../@tag, '7'))]">
        <part><detail type="volume"><number><xsl:call-template name="text"/></number></detail></part>
      </xsl:for-each>
    </relatedItem>
  </xsl:template>

  <!-- Identifiers -->

  <xsl:template mode="identifier" match="m:subfield">
    <xsl:variable name="type">
      <xsl:choose>
        <xsl:when test="../@tag = '010'">lccn</xsl:when>
        <xsl:when test="../@tag = '016' and ../m:subfield[@code = '2'] = 'DE-600'">zdb</xsl:when>
        <xsl:when test="../@tag = '020'">isbn</xsl:when>
        <xsl:when test="../@tag = '022'">issn</xsl:when>
        <xsl:when test="../@tag = '024' and ../@ind1 = '2'">ismn</xsl:when>
        <xsl:when test="../@tag = '024' and ../@ind1 = '3'">ean</xsl:when>
        <xsl:when test="../@tag = '024' and ../@ind1 = '7'"><xsl:value-of select="../m:subfield[@code = '2']"/></xsl:when>
      </xsl:choose>
    </xsl:variable>
    <xsl:if test="string($type)"><identifier type="{$type}"><xsl:call-template name="text"/></identifier></xsl:if>
  </xsl:template>

  <xsl:template name="record-info">
    <recordInfo>
      <xsl:for-each select="m:datafield[@tag = '040']/m:subfield[@code = 'a']"><recordContentSource><xsl:value-of select="."/></recordContentSource></xsl:for-each>
      <xsl:for-each select="m:controlfield[@tag = '005']"><recordChangeDate encoding="iso8601"><xsl:value-of select="."/></recordChangeDate></xsl:for-each>
      <xsl:for-each select="m:controlfield[@tag = '001']">
        <recordIdentifier>
          <xsl:for-each select="../m:controlfield[@tag = '003']"><xsl:attribute name="source"><xsl:value-of select="."/></xsl:attribute></xsl:for-each>
          <xsl:value-of select="."/>
        </recordIdentifier>
      </xsl:for-each>
      <recordOrigin>Converted from MARC 21</recordOrigin>
    </recordInfo>
  </xsl:template>
</xsl:stylesheet>
