using System.CommandLine;
using Retention.Cli.Remote.Runs;
using Retention.Cli.Terminal;
using Retention.Contracts.Api;
using Retention.Contracts.Sequences;
using Retention.Contracts.Streams;
using Retention.Formats;
using Retention.Formats.Sequences;
using Retention.Science;

namespace Retention.Cli.Remote.Sequences;

/// <summary>Sends a table's files as runs, and joins them into a sequence.</summary>
internal sealed class SubmitSequenceVerb : ApiVerb
{
    private const string AppliedWithReason = ". Of these, a changed method or library is applied to it.";

    private readonly Argument<string> table = new("TABLE")
    {
        Description = "The day's injections: file, role, sample, level. Files are found from its folder.",
    };
    private readonly OriginOptions origin = new();
    private readonly Option<string> label = new("--name")
    {
        Description = "The sequence's name. Default: the one that it has, or else the table's.",
        HelpName = "TEXT",
    };
    private readonly Option<bool> wait = new("--wait")
    {
        Description = "Wait for the result, and print it as 'analyze --sequence' does.",
    };
    private readonly Option<string> reason = Reason(required: false);
    private readonly RecipeOptions recipe = new();

    public SubmitSequenceVerb()
        : base(
            "submit",
            "Send a day's injections. With --reason, a corrected table or method revises the sequence that "
                + "its runs are in.",
            "retention sequence submit day.csv --instrument GC-1 --method assay.yaml --wait"
        )
    {
        Add(table);
        origin.AddTo(this);
        this.AddAll(label, wait, reason);
        recipe.AddTo(this);
    }

    protected override async Task<int> RunAsync(ParseResult call, ApiClient api, CancellationToken cancellationToken)
    {
        var path = call.GetRequiredValue(table);
        var name = call.GetValue(label) ?? Path.GetFileNameWithoutExtension(path);
        if (Names.Check(name, "A sequence") is { } unusable)
            throw new WrongCallException($"{unusable.Message} Give one with --name.");
        var source = SourceFile.Open(path);
        var common = origin.Read(call);
        var request = await recipe.ReadAsync(call, api, common, cancellationToken);
        var (rows, warnings) = SequenceTable.Read(source, request.Method!);
        if (
            rows.Where(row => !Path.Exists(SequenceTable.PathOf(row, path))).Select(row => row.File).ToList()
            is [_, ..] missing
        )
            throw new InputException(
                $"none of its injections was sent, because its folder lacks {string.Join(", ", missing)}.",
                path
            );

        IReadOnlyList<PlannedInjection> injections;
        List<string> allWarnings = [.. warnings];
        using (var progress = new Progress(rows.Count, "files sent"))
        {
            injections = await SequenceRuns.SubmitAsync(
                rows,
                common with
                {
                    Recipe = request,
                },
                async (row, submission) =>
                {
                    var receipt = await api.SubmitAsync(
                        SourceFile.Open(SequenceTable.PathOf(row, path)),
                        submission,
                        cancellationToken
                    );
                    allWarnings.AddRange(receipt.Warnings);
                    progress.Step();
                    return receipt.Run.Id;
                }
            );
        }
        var why = call.GetValue(reason);
        foreach (var warning in allWarnings)
            Print.Warning(why is null ? warning : warning.Replace(Receipt.UsedAsItStands, AppliedWithReason));
        var sequence = await api.PostAsync<SequenceSummary>(
            "sequences",
            new DeclareSequence(name, injections, request.Method, request.BasedOn, why)
            {
                Libraries = request.Libraries,
                KeepsName = call.GetValue(label) is null ? true : null,
            },
            cancellationToken
        );
        if (!call.GetValue(wait))
            return Show(call, sequence, _ =>
                Print.Line($"{path}: {rows.Count} injections are in sequence {sequence.Id}")
            );
        return await ShowSequenceVerb.ShowLatestAsync(api, sequence.Id, WantsJson(call), cancellationToken);
    }
}
