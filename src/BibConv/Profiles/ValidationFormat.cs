using BibConv.Formats.Marc;
using BibConv.Formats.Pica;
using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Profiles;

/// <summary>
/// Validation as the last stage of a conversion to MARC 21, so that it takes any input. A PICA record is checked as it stands if the profile
/// has rules for its dialect. Nothing is written but what <see cref="ParentCheck"/> needs.
/// </summary>
internal sealed class ValidationFormat(Profile profile) : Format
{
    public override string Name => "validation";

    public override string Description => "the findings of a profile";

    public override Family Family => MarcFamily.Instance;

    public override bool CanRead => false;

    public override RecordWriter CreateWriter(Workspace workspace) => new Validator(profile, workspace);

    public override IRecordSink Collect(IRecordSink sink, Settings settings) => new ParentCheck(profile, settings);

    private sealed class Validator(Profile profile, Workspace workspace) : RecordWriter
    {
        public override void Write(NativeRecord record, ByteBuffer output)
        {
            var marc = (FieldRecord)record;
            if (!MarcLeader.IsBibliographic(marc.Leader) || marc.Leader[5] == 'd')
            {
                workspace.Warn(ProblemCode.PartlyChecked, "the record is a deletion or is not bibliographic, and no rule was applied");
                return;
            }

            var (fields, format) = workspace.Source is PicaRecord { Dialect: { } dialect } pica && profile.HasRulesFor($"pica/{dialect.Name}")
                ? (pica.Content, $"pica/{dialect.Name}") : (marc, "marc");
            foreach (var finding in profile.Validate(fields, format, rule => Append(ParentCheck.Links(marc, rule, profile.Rules.IndexOf(rule), workspace))))
                workspace.Note(finding);
            if (profile.Rules.Exists(rule => rule.Check is Check.Parent or Check.NoCycle))
                Append(ParentCheck.Names(marc));

            void Append(IEnumerable<byte[]> entries)
            {
                foreach (var entry in entries)
                    DiskSorter.Append(entry, output);
            }
        }
    }
}
