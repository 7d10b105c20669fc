using System.Collections.Concurrent;
using System.Globalization;
using System.Net;
using Retention.Cli.Remote.Runs;
using Retention.Cli.Terminal;
using Retention.Contracts.Api;
using Retention.Contracts.Batches;
using Retention.Contracts.Streams;
using Retention.Formats;
using Retention.Science;
using Retention.Science.Methods;

namespace Retention.Cli.Remote.Batches;

/// <summary>Sends an import the files that the server lacks.</summary>
/// <param name="fileTimes">
/// Whether a file that states no time of acquisition takes the time at which it was last written.
/// </param>
internal sealed class ArchiveSender(ApiClient api, string batch, bool fileTimes, DateOrder? order)
{
    // Enough to keep the line and the server busy while each upload waits for the server's disk.
    private const int Uploads = 4;

    // What is read ahead, to ask the server about in one request.
    private const int GroupFiles = 200;
    private const long GroupBytes = 64 << 20;

    private int sent,
        known,
        undated;

    public int Sent => sent;

    public int Known => known;

    /// <summary>How many of those sent have no time of acquisition.</summary>
    public int Undated => undated;

    public ConcurrentBag<RefusedFile> Refused { get; } = [];

    public async Task SendAsync(
        IEnumerable<string> paths,
        Submission submission,
        Progress progress,
        CancellationToken cancellationToken
    )
    {
        var method = submission.Recipe!.Method!;
        foreach (var group in Read(paths, progress))
        {
            // Only the server can tell which position a channel's name has, so then every file is sent.
            IReadOnlyList<string> there = int.TryParse(
                method.Channel ?? "0",
                NumberStyles.None,
                CultureInfo.InvariantCulture,
                out var channel
            )
                ? (
                    await api.PostAsync<FileHashes>(
                        $"imports/{batch}/known",
                        new FileHashes([.. group.Select(one => one.Hash)], channel),
                        cancellationToken
                    )
                ).Hashes
                : [];
            await Parallel.ForEachAsync(
                group,
                new ParallelOptions { MaxDegreeOfParallelism = Uploads, CancellationToken = cancellationToken },
                async (one, cancellationToken) =>
                {
                    if (there.Contains(one.Hash))
                        Interlocked.Increment(ref known);
                    else
                        await SendAsync(one.File, submission, method, cancellationToken);
                    progress.Step();
                }
            );
        }
    }

    // Copying a folder renews its own time, but commonly keeps those of its files.
    private static DateTime LastWritten(string path) =>
        Directory.Exists(path)
            ? Directory.EnumerateFiles(path, "*", SearchOption.AllDirectories).Select(File.GetLastWriteTimeUtc).Min()
            : File.GetLastWriteTimeUtc(path);

    private async Task SendAsync(
        SourceFile file,
        Submission submission,
        Method method,
        CancellationToken cancellationToken
    )
    {
        var injection = AcquisitionTime.InjectionOf(file, method);
        if (injection is not null)
            submission = AcquisitionTime.Supply(
                submission,
                injection,
                order,
                fileTimes ? LastWritten(file.Name) : null
            );
        try
        {
            var receipt = await api.PostContentAsync<Receipt>(
                $"imports/{batch}/files",
                () => Upload.Form(file, submission),
                cancellationToken
            );
            Interlocked.Increment(ref receipt.IsNew ? ref sent : ref known);
            if (receipt.IsNew && injection is { AcquiredAt: null } && submission.Labels?.AcquiredAt is null)
                Interlocked.Increment(ref undated);
        }
        // A conflict means that the import is closed, so every other file would be refused too.
        catch (ApiException refusal) when (refusal is { IsAboutRequest: true, Status: not HttpStatusCode.Conflict })
        {
            Refused.Add(new RefusedFile(file.Name, $"{file.Name}: {refusal.Message}"));
        }
    }

    private IEnumerable<List<(SourceFile File, string Hash)>> Read(IEnumerable<string> paths, Progress progress)
    {
        var group = new List<(SourceFile, string)>();
        var bytes = 0L;
        foreach (var path in paths)
        {
            try
            {
                var file = SourceFile.Open(path);
                group.Add((file, Sha.Of(file.Content.Span)));
                bytes += file.Content.Length;
            }
            catch (InputException refusal)
            {
                Refused.Add(new RefusedFile(path, refusal.Message));
                progress.Step();
            }
            if (group.Count < GroupFiles && bytes < GroupBytes)
                continue;
            yield return group;
            group = [];
            bytes = 0;
        }
        if (group.Count > 0)
            yield return group;
    }
}
