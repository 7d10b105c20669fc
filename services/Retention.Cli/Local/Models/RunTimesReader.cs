using Retention.Formats;
using Retention.Formats.Libraries;
using Retention.Formats.Methods;
using Retention.Formats.OvenModels;
using Retention.Science;
using Retention.Science.Analysis;
using Retention.Science.Identification;
using Retention.Science.Indices;
using Retention.Science.Methods;
using Retention.Science.OvenModels;

namespace Retention.Cli.Local.Models;

/// <summary>Gathers the named peaks of runs for a model, analysing those that are not analysed yet.</summary>
internal sealed class RunTimesReader(Func<string, SourceFile> open, string[] libraryPaths)
{
    private readonly List<Library> libraries = [.. libraryPaths.Select(path => LibraryFile.Read(open(path)))];
    private readonly List<MeasuredTime> times = [];
    private readonly List<string> warnings = [];

    /// <exception cref="InputException">A file is refused, or no peak of the run has a name.</exception>
    public void Add(string runPath, string methodPath, string? ladderPath)
    {
        var method = MethodFile.Read(open(methodPath), warnings.Add);
        ModelInputs.Naming(methodPath, () => GcConditions.Of(method));
        var file = open(runPath);
        foreach (var run in AnalysisFile.TryRead(file) ?? [Analyse(file, method, ladderPath)])
        {
            var found = RunTimes.Of(run.File, run, method);
            if (found.Count == 0)
            {
                throw new InputException(
                    "no peak has a name, by which runs are matched. Give --library and a ladder, "
                        + "or list the compounds under identification in its method.",
                    run.File
                );
            }
            times.AddRange(found);
            warnings.AddRange(run.Warnings.Except([RunEvaluator.NoLadder]).Select(warning => $"{run.File}: {warning}"));
        }
    }

    public OvenModel Fit()
    {
        // Runs that share a ladder each bring its times, which were measured once.
        var model = OvenModelFitter.Fit([.. times.DistinctBy(time => (time.Compound, time.Conditions, time.TimeMin))]);
        var ofLibraries = libraries.SelectMany(library =>
            library.Warnings.Select(warning => $"{library.Name}: {warning}")
        );
        return model with { Warnings = [.. ofLibraries, .. warnings, .. model.Warnings] };
    }

    private static Measurement Measure(SourceFile file, Method method) =>
        Measurer.Measure(Recording.ReadWith(file, method), method);

    private static Ladder AssignLadder(SourceFile file, Method method)
    {
        var recording = Recording.ReadWith(file, method);
        var channel = ChannelChoice.ForLadder(recording, method.Channel);
        return Ladder.Assign(Measurer.Measure(recording, method with { Channel = channel }), method);
    }

    private RunReport Analyse(SourceFile file, Method method, string? ladderPath)
    {
        var ladder = ladderPath is null
            ? null
            : ModelInputs.Naming(ladderPath, () => AssignLadder(open(ladderPath), method.ForLadder()));
        var result = ModelInputs.Naming(file.Name, () =>
            RunEvaluator.Evaluate(Measure(file, method), method, ladder, libraries)
        );
        return new RunReport(file.Name, result);
    }
}
