using System.Text;
using BibConv.Bytes;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Tests.Syntax;

public class SlimXmlTokenizerTests
{
    private const string Record = """
        <record type="Bibliographic" xmlns="http://www.loc.gov/MARC21/slim">
          <leader>00000nam a2200000 c 4500</leader>
          <controlfield tag="001"> 1 </controlfield>
          <datafield tag="245" ind1="1" ind2=" ">
            <subfield code="a">&#152;Die&#x9C; Möwen &amp; andere Vögel der Küste, ein langer Titel mit Platz für Fehler</subfield>
            <subfield code="b"> a &lt; b, "c" > 'd' und noch mehr Text, damit viele Änderungen einen Wert treffen </subfield>
            <subfield code="c">ein schlichter Wert ohne jede Referenz, wie es die allermeisten in echten Daten sind</subfield>
          </datafield>
          <datafield ind1="0" ind2="8" tag="773"><subfield code="w">(DE-101)2</subfield></datafield>
        </record>
        """;

    private static readonly string[] Fragments =
    [
        "&", "&amp;", "&#10;", "&#13;", "&#0;", "&#xD800;", "&#x1F600;", "&nbsp;", "<", ">", "]]>", "\"", "\r\n", "\r", "\t", " ",
        "\uFFFF", "\uFEFF", "\u0085", "<!--x-->", "<![CDATA[x]]>", "<x/>", " type=\"x\"",
    ];

    [Theory]
    [InlineData("")]
    [InlineData("marc:")]
    public void TryRead_WhateverItAccepts_XmlReaderReadsTheSame(string prefix)
    {
        var original = System.Text.RegularExpressions.Regex.Replace(Record, "<(/?)", $"<$1{prefix}");
        var workspace = new Workspace(new Settings(new()));
        var accepted = 0;
        Assert.True(new SlimXmlTokenizer(Text.From(original), new FieldRecord(), workspace.Arena).TryRead());

        Seeded.Mutations(Encoding.UTF8.GetBytes(original), Fragments).Check(20_000, bytes =>
        {
            var (xml, fast, general) = (Text.From(Encoding.UTF8.GetString(bytes)), new FieldRecord(), new FieldRecord());
            workspace.BeginRecord(workspace.Input, null);
            if (!new SlimXmlTokenizer(xml, fast, workspace.Arena).TryRead())
                return;
            accepted++;
            new SlimXmlReader(workspace).ReadAnyXml(xml, general);
            Assert.Empty(workspace.Findings);
            Assert.Equal(Show(general), Show(fast));
        });

        Assert.InRange(accepted, 1000, 19_000);
    }

    private static string Show(FieldRecord record) => record.Leader + string.Concat(record.Fields.ToArray().Select(field =>
        $"\n{field.Tag} {field.IsControl} {field.Indicator1} {field.Indicator2}{string.Concat(record.SubfieldsOf(field).ToArray().Select(subfield => $"|{subfield.Code}:{subfield.Value}"))}"));
}
