using System.Text.Json;
using Retention.Science;
using Retention.Science.Analysis;

namespace Retention.Formats.OvenModels;

/// <summary>What <c>retention analyze --json</c> printed, saved as a file.</summary>
public static class AnalysisFile
{
    private static readonly JsonSerializerOptions Options = ResultJson.Configure(
        new JsonSerializerOptions { RespectNullableAnnotations = true }
    );

    /// <summary>The runs in a file; null where it is not JSON, and so may be a trace or a table.</summary>
    /// <exception cref="InputException">It is JSON, but not that of an analysis.</exception>
    public static IReadOnlyList<RunReport>? TryRead(SourceFile file)
    {
        if (JsonText.Of(file) is not { } json)
            return null;
        const string advice = "Give a run's file, or what 'retention analyze --json' prints.";
        try
        {
            var runs = JsonSerializer.Deserialize<Document>(json.Span, Options)!.Runs;
            if (runs is not { Count: > 0 } || runs.Any(run => run is null || run.Peaks.Any(peak => peak is null)))
                throw new InputException($"it holds no analysed run. {advice}", file.Name);
            return runs;
        }
        catch (JsonException fault)
        {
            throw new InputException(
                $"it is no analysis: {fault.Path} cannot be read. {advice}",
                file.Name,
                $"line {fault.LineNumber + 1}"
            );
        }
    }

    private sealed record Document(IReadOnlyList<RunReport>? Runs);
}
