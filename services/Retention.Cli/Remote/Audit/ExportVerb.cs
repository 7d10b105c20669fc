using System.CommandLine;
using Retention.Cli.Local.Output;
using Retention.Cli.Terminal;

namespace Retention.Cli.Remote.Audit;

internal sealed class ExportVerb : ApiVerb
{
    private readonly OutputOption output = new("--out", "The archive to write.", ".zip") { Required = true };
    private readonly RecordOptions records = new();

    public ExportVerb()
        : base(
            "export",
            "Write one archive of raw files, events, methods, results and checkpoints.",
            "retention audit export --instrument GC-1 --out gc-1.zip"
        )
    {
        Add(output);
        records.AddTo(this);
    }

    protected override async Task<int> RunAsync(ParseResult call, ApiClient api, CancellationToken cancellationToken)
    {
        var path = call.GetRequiredValue(output)!;
        var bytes = await api.DownloadAsync(RecordOptions.ExportPath(records.Read(call)), path, cancellationToken);
        return Show(call, new { File = path, Bytes = bytes }, _ =>
            Print.Line($"Wrote {path} ({bytes:N0} bytes). Anyone can check it with 'retention audit verify'.")
        );
    }
}
