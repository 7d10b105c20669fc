using Retention.Cli.Terminal;
using Retention.Science.Analysis;

namespace Retention.Cli.Local.Analyze;

/// <summary>Prints the JSON document of several runs one run at a time, so that none has to be kept.</summary>
internal sealed class JsonRunPrinter : IDisposable
{
    private readonly Stream output = Console.OpenStandardOutput();
    private readonly JsonOutput json;
    private bool isFirst = true;

    public JsonRunPrinter() => json = new JsonOutput(output).Raw("{\"runs\":["u8);

    public void Add<T>(T run)
        where T : RunReport
    {
        QuickJson.Value(json.Raw(isFirst ? [] : ","u8), run, typeof(T));
        isFirst = false;
    }

    public void Finish(IReadOnlyList<RefusedFile> refused)
    {
        QuickJson.List(json.Raw("],\"refused\":"u8), refused);
        json.Raw("}\n"u8).Flush();
    }

    public void Dispose() => output.Dispose();
}
