using Retention.Cli.Remote.Runs;
using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Formats;
using Retention.Formats.Sequences;
using Retention.Science;
using Retention.Science.Methods;
using Retention.Science.Sequences;

namespace Retention.Cli.Watch;

/// <summary>Tells ladders from samples: by a sequence table where one lists the run, and else by its name.</summary>
/// <param name="ladders">Patterns of ladders' names; none for the usual ones.</param>
/// <param name="sequence">A table's path, or the name of one that lies beside each run.</param>
internal sealed class RoleRules(string root, IReadOnlyList<string> ladders, string? sequence, DateOrder? order = null)
{
    /// <summary>What <c>--sequence</c> gave; null if runs are told apart by their names alone.</summary>
    public string? Sequence => sequence;

    /// <summary>The sequence table for a run, as it is now; null if there is none.</summary>
    public SourceFile? SequenceFor(string name) =>
        sequence is null
            ? null
            : new[]
            {
                Path.Combine(root, Path.GetDirectoryName(name)!, sequence),
                Path.Combine(root, sequence),
                Path.GetFullPath(sequence),
            }
                .Where(File.Exists)
                .Select(SourceFile.Open)
                .FirstOrDefault();

    /// <param name="usual">The instrument, and the options for all runs.</param>
    /// <exception cref="InputException">The sequence table cannot be read.</exception>
    public Submission Submit(SpooledRun spooled, Submission usual)
    {
        var recipe = usual.Recipe!;
        var method = usual.Recipe!.Method!;
        var row = RowOf(spooled, method);
        var patterns = FolderOptions.LadderPatterns(ladders, method);
        var isLadder = row is not null
            ? row.Role == InjectionRole.Ladder
            : new[] { Path.GetFileName(spooled.Name), spooled.Sample }
                .OfType<string>()
                .Any(name => RunFolder.Fits(patterns, name));
        method = row?.MethodFor(method) ?? (isLadder ? method.ForLadder() : method.ForSample());
        var submission = usual with
        {
            Recipe = isLadder
                ? recipe with
                {
                    Method = method,
                    Role = RunRole.Ladder,
                    LadderRun = null,
                }
                : recipe with
                {
                    Method = method,
                },
            Labels = new RunLabels(row?.Sample, AcquiredAt: row?.AcquiredAt),
            IsClockTime = row?.IsClockTime == true,
            AcceptExisting = true,
        };
        if (spooled.WrittenAt is not { } writtenAt)
            return submission;
        return AcquisitionTime.Supply(submission, AcquisitionTime.InjectionOf(spooled.File, method), order, writtenAt);
    }

    // The table of the run's own day comes first. Today's serves where that one lacked the run, or was damaged and has
    // been mended.
    private SequenceRow? RowOf(SpooledRun spooled, Method method)
    {
        try
        {
            if (RowIn(spooled.Sequence, spooled.Name, method) is { } row)
                return row;
        }
        catch (InputException) when (SequenceFor(spooled.Name) is not null)
        {
            // If today's is damaged too, it says so below.
        }
        return RowIn(SequenceFor(spooled.Name), spooled.Name, method);
    }

    private SequenceRow? RowIn(SourceFile? table, string name, Method method)
    {
        if (table is null)
            return null;
        var rows = SequenceTable.Read(table, method).Rows;
        bool Is(string one, string other) =>
            Path.TrimEndingDirectorySeparator(one).Equals(other, StringComparison.OrdinalIgnoreCase);
        return rows.FirstOrDefault(row =>
            Is(Path.GetFullPath(SequenceTable.PathOf(row, table.Name)), Path.Combine(root, name))
        ) ?? rows.FirstOrDefault(row => Is(row.File, Path.GetFileName(name)));
    }
}
