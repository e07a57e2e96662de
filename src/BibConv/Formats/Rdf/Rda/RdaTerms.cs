namespace BibConv.Formats.Rdf.Rda;

/// <summary>The terms of the RDA Registry that hold the model together. Attributes are in <c>mappings/rda/</c>.</summary>
internal static class RdaTerms
{
    public const string HasExpression = "rdaw:P10078", WorkExpressed = "rdae:P20231", HasManifestation = "rdae:P20059", ExpressionManifested = "rdam:P30139";
    public const string HasItem = "rdam:P30103", ManifestationExemplified = "rdai:P40049";
    public const string HasPartWork = "rdaw:P10147", PartOfWork = "rdaw:P10019", HasPartManifestation = "rdam:P30033", PartOfManifestation = "rdam:P30020";
    public const string PreferredTitle = "rdaw:P10223", VariantTitle = "rdaw:P10086", TitleProper = "rdam:P30156", VariantTitleOfManifestation = "rdam:P30128";
    public const string DateOfWork = "rdaw:P10219", DateOfExpression = "rdae:P20214", ContentType = "rdae:P20001", ModeOfIssuance = "rdam:P30003";
    public const string Creator = "rdaw:P10065", RelatedAgent = "rdaw:P10311";

    public const string SingleUnit = "http://rdaregistry.info/termList/ModeIssue/1001", MultipleUnit = "http://rdaregistry.info/termList/ModeIssue/1005";
    public const string TextContent = "http://rdaregistry.info/termList/RDAContentType/1020";

    public static string ClassOf(Entity entity) => entity switch
    {
        Entity.Work => "rdac:C10001",
        Entity.Expression => "rdac:C10006",
        Entity.Manifestation => "rdac:C10007",
        _ => "rdac:C10003",
    };

    /// <summary>The entity that a property is for; null if it is none of the four element sets'.</summary>
    public static Entity? DomainOf(string property) => property.Split(':')[0] switch
    {
        "rdaw" => Entity.Work,
        "rdae" => Entity.Expression,
        "rdam" => Entity.Manifestation,
        "rdai" => Entity.Item,
        _ => null,
    };

    /// <summary>The IRI of one of a record's entities, which depends on nothing but the record's IRI.</summary>
    public static string IriOf(string record, Entity entity, string item = "") =>
        $"{record}{(record.Contains('#') ? '-' : '#')}{entity.ToString().ToLowerInvariant()}{(item.Length > 0 ? "-" : "")}{item}";
}
