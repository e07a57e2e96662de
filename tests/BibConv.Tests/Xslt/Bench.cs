using System.Text;
using BibConv.Pipeline;
using BibConv.Xslt;

namespace BibConv.Tests.Xslt;

/// <summary>A folder with stylesheets and inputs, and conversions of them in this process.</summary>
internal sealed class Bench : IDisposable
{
    private int _files;

    public TempFolder Folder { get; } = new();

    public static void NeedSaxon()
    {
        Repository.Tool("java");
        Repository.Need(Path.Exists("/usr/share/java/Saxon-HE.jar") || Environment.GetEnvironmentVariable("SAXON_JAR") is not null, "Saxon-HE");
        // These runs are over before Java's optimizing compiler pays back.
        Environment.SetEnvironmentVariable("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1");
    }

    public static XsltEngine Engine(string name)
    {
        if (name == "saxon")
            NeedSaxon();
        return name == "saxon" ? XsltEngine.Saxon : XsltEngine.BuiltIn;
    }

    public static string Shipped(string name) => Path.Join(Repository.Root, "xslt", name);

    /// <summary>Records with the ids 1 to <paramref name="count"/>, in the line format.</summary>
    public string Records(int count) =>
        File(string.Concat(Enumerable.Range(1, count).Select(id => $"00000nam a2200000 c 4500\n001 {id}\n003 DE-101\n245 10$aTitel {id} für <&>\n\n")), ".line");

    public string Sheet(string body, string version = "1.0", string? name = null) => Folder.Write(name ?? $"{++_files}.xsl", $"""
        <xsl:stylesheet version="{version}" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:m="http://www.loc.gov/MARC21/slim" exclude-result-prefixes="m">
        {body}
        </xsl:stylesheet>
        """);

    /// <summary>A stylesheet that writes <c>ids</c> with an <c>id</c> per record, after doing <paramref name="first"/> for it.</summary>
    public string Ids(string first = "", string top = "", string version = "1.0") => Sheet($"""
        {top}
        <xsl:output omit-xml-declaration="yes"/>
        <xsl:template match="/"><ids><xsl:apply-templates select="//m:controlfield[@tag = '001']"/></ids></xsl:template>
        <xsl:template match="m:controlfield">{first}<id><xsl:value-of select="."/></id></xsl:template>
        """, version);

    public string File(string content, string extension = ".xml") => Folder.Write($"{++_files}{extension}", content);

    public Conversion Run(string input, XsltOptions xslt, ConversionOptions? options = null)
    {
        var output = Folder[$"{++_files}.out"];
        var report = new FileJob(options ?? new(), [input]) { Output = output, Xslt = xslt }.Run(CancellationToken.None);
        return new Conversion(System.IO.File.ReadAllBytes(output), report);
    }

    public void Dispose() => Folder.Dispose();

    public static string IdsOf(params int[] ids) => new StringBuilder("<ids>").AppendJoin("", ids.Select(id => $"<id>{id}</id>")).Append("</ids>").ToString();
}
