using BibConv.Formats.Custom;
using BibConv.IO;
using BibConv.Reporting;

namespace BibConv.Pipeline;

/// <summary>Reads records into the public form of the model, on the caller's thread and only as far as they are asked for.</summary>
internal static class RecordEnumeration
{
    public static IEnumerable<BibRecord> Of(Input input, Settings settings, Action<Problem> onProblem)
    {
        using var reader = new InputReader([input], settings);
        var workspace = new Workspace(settings);
        var describer = new Describer(workspace);
        var normalizer = settings.Options.Unicode is null or UnicodeForm.Keep ? null : new Normalizer(settings.Options.Unicode.Value, workspace.Arena);
        for (var batch = new Batch(); reader.Fill(batch, CancellationToken.None); batch.Clear())
        {
            var ordinal = batch.RecordsBefore;
            foreach (var frame in batch.Frames)
            {
                if (frame.IsNotice)
                {
                    onProblem(new Problem(frame.Fault!, batch.Input.Name, null, frame.Offset, null));
                    continue;
                }

                var isDescribed = Describe(frame, batch.Input);
                describer.AddProblems(frame, ++ordinal, batch.Problems);
                batch.Problems.ForEach(onProblem);
                batch.Problems.Clear();
                if (isDescribed)
                    yield return CustomFamily.Copy(describer.Description);
            }
        }

        bool Describe(Frame frame, InputInfo info)
        {
            try
            {
                if (!describer.Read(frame, info))
                    return false;
                if (normalizer is not null)
                    describer.Record!.Normalize(normalizer);
                return describer.Describe(frame);
            }
            catch (InvalidDataException error)
            {
                return workspace.Reject(ProblemCode.LimitExceeded, error.Message);
            }
        }
    }
}
