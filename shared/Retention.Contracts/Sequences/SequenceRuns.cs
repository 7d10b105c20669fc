using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Science.Methods;
using Retention.Science.Sequences;

namespace Retention.Contracts.Sequences;

/// <summary>How a table's rows become runs, for every client that submits a sequence.</summary>
public static class SequenceRuns
{
    /// <summary>The method for a row's run.</summary>
    /// <remarks>Amounts belong to the sequence, so a corrected level or dilution leaves the run as it is.</remarks>
    public static Method MethodFor(SequenceRow row, Method method) =>
        row.MethodFor(method) with
        {
            Quantitation = new(),
        };

    /// <summary>
    /// Submits each row's file with the recipe that its role and conditions ask for, the ladders first.
    /// </summary>
    /// <param name="common">The instrument, and the sequence's method, libraries and outside ladder.</param>
    /// <param name="submit">Sends one row's file, and gives its run's id.</param>
    public static async Task<IReadOnlyList<PlannedInjection>> SubmitAsync(
        IReadOnlyList<SequenceRow> rows,
        Submission common,
        Func<SequenceRow, Submission, Task<string>> submit
    )
    {
        var recipe = common.Recipe ?? new();
        var method = recipe.Method ?? new Method();
        var ids = new string[rows.Count];
        foreach (var i in Enumerable.Range(0, rows.Count).OrderBy(i => rows[i].Role != InjectionRole.Ladder))
        {
            var row = rows[i];
            var isLadder = rows[i].Role == InjectionRole.Ladder;
            var outside = row.Conditions.Over(method.Conditions) == method.Conditions ? recipe.LadderRun : null;
            ids[i] = await submit(
                row,
                common with
                {
                    Recipe = recipe with
                    {
                        Method = MethodFor(row, method),
                        Role = isLadder ? RunRole.Ladder : null,
                        LadderRun = isLadder
                            ? null
                            : SequenceEvaluator
                                .LadderRows(rows, i, method)
                                .Select(ladder => ids[ladder])
                                .FirstOrDefault(outside),
                        Blank = isLadder ? null : recipe.Blank,
                    },
                    Labels = new RunLabels(row.Sample, common.Labels?.Operator, row.AcquiredAt),
                    IsClockTime = row.IsClockTime,
                    AcceptExisting = true,
                }
            );
        }
        // As they are stored, so that they compare equal with a stored plan's.
        return [.. rows.Zip(ids, (row, id) => new PlannedInjection(row with { IsClockTime = false }, id))];
    }
}
