using System.IO.Compression;
using Microsoft.Extensions.Time.Testing;
using Retention.Cli.Remote.Runs;
using Retention.Cli.Watch;

namespace Retention.Platform.Tests.Watch;

/// <summary>When a run counts as complete, on a clock that the tests move.</summary>
public sealed class CollectorTests : IDisposable
{
    private static readonly TimeSpan Settle = TimeSpan.FromSeconds(10);

    private readonly TempFolder data = new(),
        home = new();
    private readonly FakeTimeProvider clock = new(DateTimeOffset.UtcNow);
    private readonly Spool spool;
    private readonly SeenFilesLog seenFiles;
    private readonly FolderScanner scanner;

    public CollectorTests()
    {
        spool = new Spool(home.Root);
        seenFiles = new SeenFilesLog(home.Root);
        scanner = new FolderScanner(
            new RunFolder(data.Root, [], ["old"], new HashSet<string>()),
            seenFiles,
            spool,
            new RoleRules(data.Root, [], null),
            Settle,
            null,
            new WarningDeduplicator(),
            clock
        );
    }

    [Fact]
    public void A_growing_file_is_taken_whole_once_it_is_still()
    {
        var whole = Traces.Sample();
        foreach (var length in new[] { 1000, 5000, whole.Length })
        {
            data.Write("day 1/run.csv", whole[..length]);
            Assert.Empty(After(Settle));
        }

        Assert.Empty(After(Settle / 2));
        Assert.Equal(whole, Assert.Single(After(Settle / 2)).File.Content.ToArray());
    }

    [Fact]
    public void A_file_that_its_writer_holds_waits()
    {
        using (File.Open(data.Write("run.csv", Traces.Sample()), FileMode.Open, FileAccess.Write, FileShare.None))
            Assert.Empty(Settled());

        Assert.Single(After(Settle));
    }

    [Fact]
    public void What_cannot_be_read_waits_an_hour_and_is_then_sent_for_the_server_to_keep()
    {
        data.Write("run.cdf", [.. "CDF\u0001"u8, 0, 0]);

        Assert.Empty(Settled());
        Assert.Equal("run.cdf", Assert.Single(scanner.Unreadable).Name);
        Assert.Single(After(TimeSpan.FromHours(1)));
    }

    [Fact]
    public void A_run_folder_is_one_run_and_waits_for_all_its_files()
    {
        data.Write("001.D/first", "1");
        After(Settle);
        data.Write("001.D/acq.M/second", "2");
        Assert.Empty(After(TimeSpan.FromHours(1)));

        var spooled = Assert.Single(After(TimeSpan.FromHours(1)));

        using var archive = new ZipArchive(new MemoryStream(spooled.File.Content.ToArray()));
        Assert.Equal(["acq.M/second", "first"], archive.Entries.Select(entry => entry.FullName));
    }

    [Fact]
    public void A_run_is_taken_again_only_if_its_numbers_changed()
    {
        data.Write("run.csv", Traces.Sample());
        Settled();
        data.Write("run.csv", [.. Traces.Sample(), .. "\n"u8]);
        Assert.Single(Settled());

        data.Write("run.csv", Traces.Sample(seed: 2));
        Assert.Equal(2, Settled().Count);
    }

    [Fact]
    public void Drafts_reports_empty_files_links_and_excluded_folders_are_left()
    {
        foreach (
            var name in new[]
            {
                "run.csv.part",
                "~$book.xlsx",
                ".hidden.csv",
                "report.PDF",
                "old/run.csv",
                "method.M/run.csv",
            }
        )
            data.Write(name, Traces.Sample());
        data.Write("empty.csv", "");
        Directory.CreateSymbolicLink(data.PathOf("circle"), data.Root);

        Assert.Empty(Settled());
        Assert.False(scanner.IsSettling);
    }

    [Fact]
    public void A_line_of_the_ledger_that_a_crash_cut_short_spoils_no_other()
    {
        using var folder = new TempFolder();
        folder.Write("taken.jsonl", "{\"name\":\"a\",\"stamp\":\"1\",\"data\":\"x\"}\n{\"name\":\"b\",\"sta");
        using (var torn = new SeenFilesLog(folder.Root))
            torn.Add(new Taken("c", "3", "z"));

        using var again = new SeenFilesLog(folder.Root);
        Assert.Equal(("1", null, "3"), (again.Find("a")?.Stamp, again.Find("b")?.Stamp, again.Find("c")?.Stamp));
    }

    public void Dispose()
    {
        seenFiles.Dispose();
        data.Dispose();
        home.Dispose();
    }

    private List<SpooledRun> After(TimeSpan time)
    {
        clock.Advance(time);
        scanner.Collect(() => { }, default);
        return spool.List().ConvertAll(Spool.Read);
    }

    private List<SpooledRun> Settled()
    {
        After(TimeSpan.Zero);
        return After(Settle);
    }
}
