using Retention.Cli.Terminal;
using Retention.Science.Analysis;

namespace Retention.Cli.Local.Analyze;

/// <summary>Prints runs for a person or as JSON.</summary>
internal static class RunPrinter
{
    /// <summary>Prints the runs, with any fields that a subclass of the report adds, and gives the exit code.</summary>
    /// <param name="runs">The runs.</param>
    /// <param name="refused">The files that gave none.</param>
    /// <param name="asJson">Whether to print JSON.</param>
    /// <param name="title">A run's first line in text, where that is not its file.</param>
    /// <param name="notes">Lines to stand under that.</param>
    public static int Show<T>(
        IReadOnlyList<T> runs,
        IReadOnlyList<RefusedFile> refused,
        bool asJson,
        Func<T, string>? title = null,
        Func<T, IEnumerable<string>>? notes = null
    )
        where T : RunReport
    {
        if (asJson)
        {
            using var printer = new JsonRunPrinter();
            foreach (var run in runs)
                printer.Add(run);
            printer.Finish(refused);
        }
        for (var i = 0; i < runs.Count && !asJson; i++)
        {
            if (i > 0)
                Print.Line();
            RunText.Show(
                runs[i],
                title?.Invoke(runs[i]) ?? runs[i].File,
                notes?.Invoke(runs[i]) ?? [],
                withMembers: i == 0 || runs[i].Calibration?.IsInternal == true
            );
        }
        return Conclude(runs, refused);
    }

    /// <summary>Prints what was refused or is unsuitable, and gives the exit code.</summary>
    public static int Conclude(IReadOnlyList<RunReport> runs, IReadOnlyList<RefusedFile> refused)
    {
        foreach (var file in refused)
            Print.Error(file.Error);
        var unsuitable = runs.Where(run => run.Suitability?.Passed == false).ToList();
        foreach (var run in unsuitable)
            Print.Error($"{run.File}: the system is not suitable. {string.Join(' ', run.Suitability!.Failures)}");
        return refused.Count + unsuitable.Count > 0 ? Exit.Refused : Exit.Success;
    }
}
