using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;
using Retention.Contracts.Streams;
using Retention.Formats.Results;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Sequences;
using Retention.Processing;
using Retention.Processing.Runs;
using Retention.Reports.Pdf;
using Retention.Reports.Plots;
using Retention.Science.Analysis;
using Retention.Science.Sequences;
using Retention.Science.Signals;

namespace Retention.Gateway.Operations.Reports;

/// <summary>
/// Turns one revision of a sequence into a report, tables or certificates. No figure is computed again: raw files are
/// read only to draw their traces.
/// </summary>
internal sealed class SequenceReporter(SequenceReader sequences, RunPipeline pipeline, TimeProvider clock)
{
    /// <param name="number">The revision; null takes the current one.</param>
    public async Task<OperationResult<Download>> ResultAsync(
        Caller caller,
        string id,
        int? number,
        string ending,
        CancellationToken cancellationToken
    )
    {
        var loaded = await LoadAsync(caller, id, number, cancellationToken);
        if (loaded.IsRefused)
            return loaded.Refusal;
        var (detail, result, _, provenance) = loaded.Value;
        var name = $"sequence-{detail.Sequence.Id}-revision-{detail.Revision}.{ending}";
        if (ending is "csv" or "xlsx")
            return new Download(name, Tables(loaded.Value, TableWriter.FormatOf(name)!.Value));
        if (ending != "pdf")
            return Refusal.NotFound("A sequence's result comes as pdf, csv or xlsx.");
        var traces = await TracesAsync(loaded.Value, SequencePdf.Drawn(result), cancellationToken);
        return new Download(
            name,
            SequencePdf.Write(detail.Name, result, detail.Method, provenance, traces.GetValueOrDefault)
        );
    }

    /// <param name="number">The revision; null takes the current one.</param>
    /// <param name="injection">The place of one of a sample's injections; null takes all samples.</param>
    public async Task<OperationResult<Download>> CertificatesAsync(
        Caller caller,
        string id,
        int? number,
        int? injection,
        CancellationToken cancellationToken
    )
    {
        var loaded = await LoadAsync(caller, id, number, cancellationToken);
        if (loaded.IsRefused)
            return loaded.Refusal;
        var (detail, result, _, provenance) = loaded.Value;
        if (result.Samples is null)
            return Refusal.NotFound(
                $"The method of revision {detail.Revision} has no specification, so there is nothing to certify."
            );
        var samples = result
            .Samples.Where(one => injection is not { } place || one.Injections.Contains(place))
            .ToList();
        if (samples.Count == 0)
            return Refusal.NotFound(
                injection is null
                    ? "The sequence has no sample to certify."
                    : $"Injection {injection} is not a sample, or is excluded, so it has no certificate."
            );
        var traces = await TracesAsync(loaded.Value, samples.Select(one => one.Injections[0]), cancellationToken);
        var kind = injection is null ? "certificates" : $"certificate-{samples[0].Injections[0]}";
        return new Download(
            $"sequence-{detail.Sequence.Id}-revision-{detail.Revision}-{kind}.pdf",
            CertificatePdf.Write(detail.Name, result, samples, detail.Method, provenance, traces.GetValueOrDefault)
        );
    }

    private static byte[] Tables(Printable revision, TableFormat format)
    {
        var (detail, result, _, provenance) = revision;
        List<RunReport> reports =
        [
            .. result
                .Injections.Where(one => one.Result is not null)
                .Select(one => new RunReport(one.Row.File, one.Result!) { Sample = one.Row.Sample }),
        ];
        var tables = SequenceTables.Of(reports, result, detail.Method, format).ToList();
        if (detail.Notes.Count > 0)
            tables.Add(ResultTable.Of("changes", detail.Notes));
        IEnumerable<(string Label, string? Value)> facts =
        [
            ("Name", detail.Name),
            .. provenance.Facts,
            .. provenance.Versions,
        ];
        tables.Add(
            ResultTable.Of(
                "record",
                facts.Where(fact => fact.Value is not null).Select(fact => new { fact.Label, fact.Value })
            )
        );
        tables.Add(
            provenance.Signatures is [_, ..] signatures
                ? ResultTable.Of("signatures", signatures)
                : ResultTable.Of("signatures", [new { Meaning = "not signed" }])
        );
        return TableWriter.Write(format, Standing.Of(detail).AddTo(tables));
    }

    private async Task<OperationResult<Printable>> LoadAsync(
        Caller caller,
        string id,
        int? number,
        CancellationToken cancellationToken
    )
    {
        var found = await sequences.FindAsync(caller, id, cancellationToken);
        if (found.IsRefused)
            return found.Refusal;
        var sequence = found.Value;
        var view = await sequences.ResultAsync(sequence, number, cancellationToken);
        if (view.IsRefused)
            return view.Refusal;
        var runs = await sequences.RunsAsync(sequence, cancellationToken);
        var revision = sequence.RevisionNumbered(view.Value.Revision);
        var detail = await sequences.DetailOfAsync(sequence, revision, runs, cancellationToken);
        var provenance = new Provenance(clock.GetUtcNow(), caller.Actor).Of(sequence, detail, runs);
        return new Printable(detail, detail.WithSampleNames(view.Value.Result), runs, provenance);
    }

    /// <summary>The injections' traces, read as the revisions of their runs that were used read them.</summary>
    private async Task<Dictionary<int, Trace>> TracesAsync(
        Printable revision,
        IEnumerable<int> places,
        CancellationToken cancellationToken
    )
    {
        var traces = new Dictionary<int, Trace>();
        foreach (var place in places)
        {
            var injection = revision.Detail.Injections[place - 1];
            var run = revision.Runs[injection.Run.Id];
            if (run.RevisionNumbered(injection.Revision ?? 0) is not { } used)
                continue;
            var recording = await pipeline.Acquisition.ReadAsync(run, used.Order.Recipe, cancellationToken);
            if (AcquisitionStep.ChannelOf(run, recording) is { } channel)
                traces[place] = TracePlot.Thinned(channel.Trace);
        }
        return traces;
    }

    private sealed record Printable(
        SequenceDetail Detail,
        SequenceResult Result,
        Dictionary<string, Run> Runs,
        Provenance Provenance
    );
}
