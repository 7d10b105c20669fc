using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Retention.Contracts.Streams;
using Retention.Science.Analysis;
using Retention.Science.Batches;

namespace Retention.Reprocessing.Working;

/// <summary>Reads a stored result for <see cref="ResultComparison"/> alone, which needs few of a peak's fields.</summary>
internal static class EarlierResult
{
    private static readonly string[] Uncompared =
    [
        "baseline",
        "candidates",
        "spectr",
        "width",
        "plates",
        "centroid",
        "variance",
        "tailing",
        "asymmetry",
        "resolution",
        "signalToNoise",
    ];

    private static readonly JsonSerializerOptions Options = new(StoredJson.Options)
    {
        TypeInfoResolver = StoredJson.Options.TypeInfoResolver!.WithAddedModifier(LeaveOutUncompared),
    };

    public static RunResult Read(byte[] json) => JsonSerializer.Deserialize<RunResult>(json, Options)!;

    private static void LeaveOutUncompared(JsonTypeInfo type)
    {
        if (type.Type != typeof(EvaluatedPeak))
            return;
        foreach (var field in type.Properties)
        {
            if (Array.Exists(Uncompared, start => field.Name.StartsWith(start, StringComparison.Ordinal)))
                field.Set = null;
        }
    }
}
