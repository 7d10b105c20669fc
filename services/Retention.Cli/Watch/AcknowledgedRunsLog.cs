using System.Text.Json;
using Retention.Science;

namespace Retention.Cli.Watch;

/// <summary>A run that the server has acknowledged.</summary>
/// <param name="Instrument">The instrument's id.</param>
/// <param name="Name">The original's path within the watched folder.</param>
/// <param name="Run">The run's id.</param>
internal sealed record AcknowledgedRun(string Instrument, string Name, string Run);

/// <summary>What the server has acknowledged, one line for each, so that it can be asked whether it still has them.</summary>
/// <remarks>For one thread, in the process that holds the same folder's <see cref="SeenFilesLog"/>.</remarks>
internal sealed class AcknowledgedRunsLog
{
    private readonly HashSet<AcknowledgedRun> runs = [];
    private readonly Dictionary<string, AcknowledgedRun> latestByName = [];
    private readonly string path;

    public AcknowledgedRunsLog(string folder)
    {
        path = Path.Combine(folder, "acknowledged.jsonl");
        if (!File.Exists(path))
            return;
        foreach (var line in File.ReadLines(path).Select(Parse).OfType<Line>())
            Apply(line);
    }

    public IReadOnlyCollection<AcknowledgedRun> Runs => runs;

    /// <summary>Whether the original has since been sent with other data, so that it no longer holds this run.</summary>
    public bool IsOverwritten(AcknowledgedRun run) => latestByName[run.Name] != run;

    public void Add(AcknowledgedRun run) => Append([new Line(run, IsLost: false)]);

    public void Remove(IEnumerable<AcknowledgedRun> lost) =>
        Append([.. lost.Select(run => new Line(run, IsLost: true))]);

    private void Append(List<Line> lines)
    {
        using (var file = new FileStream(path, FileMode.Append))
        {
            // The line break comes first, so that a line that a crash cut short spoils no other.
            foreach (var line in lines)
                file.Write([(byte)'\n', .. JsonSerializer.SerializeToUtf8Bytes(line, ResultJson.Options)]);
            file.Flush(flushToDisk: true);
        }
        lines.ForEach(Apply);
    }

    private void Apply(Line line)
    {
        if (line.IsLost)
        {
            runs.Remove(line.Sent);
            return;
        }
        runs.Add(line.Sent);
        latestByName[line.Sent.Name] = line.Sent;
    }

    private static Line? Parse(string text)
    {
        try
        {
            var line = text.Length == 0 ? null : JsonSerializer.Deserialize<Line>(text, ResultJson.Options);
            return line is { Sent: { Instrument: not null, Name: not null, Run: not null } } ? line : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private sealed record Line(AcknowledgedRun Sent, bool IsLost);
}
