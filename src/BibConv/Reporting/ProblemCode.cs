namespace BibConv.Reporting;

/// <summary>
/// The closed list of problems. Reports spell them in kebab case, and <c>docs/problems.md</c> gives each its cause and remedy.
/// </summary>
internal enum ProblemCode
{
    // An input as a whole
    UnreadableInput,
    TruncatedInput,
    StrayData,
    ServerError,
    LimitExceeded,
    UnclearDialect,

    // The syntax of a record
    TruncatedRecord,
    RecordTooLarge,
    BadLeader,
    BadDirectory,
    BadLength,
    BadXml,
    BadJson,
    BadRdf,
    BadLine,
    BadField,
    UnknownField,
    BadIndicator,
    BadSubfieldCode,

    // Characters
    EncodingMismatch,
    BadEncoding,
    ControlCharacter,

    // Meaning
    MissingId,
    UnknownCatalogue,
    BadIri,
    BadValue,
    BrokenFieldLink,
    GuessedLink,

    // Writing
    TooLongForTarget,
    AmbiguousMarker,
    InternalError,

    // Harvesting and the store
    SourceFailed,
    IncompleteHarvest,
    IncompleteDelivery,
    UnresolvedParent,
    UnclearVersion,
    ExportFailed,
    PublishFailed,

    // Profiles and steps
    RuleViolated,
    PartlyChecked,
    NotSupplied,

    // XSLT
    TransformFailed,
    TransformMessage,
}
