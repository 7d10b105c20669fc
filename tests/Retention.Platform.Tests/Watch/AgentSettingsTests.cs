using System.Text;
using Retention.Cli.Watch.Settings;
using Retention.Formats;
using Retention.Science;

namespace Retention.Platform.Tests.Watch;

public sealed class AgentSettingsTests
{
    private const string Item = "folders:\n- folder: /data\n  instrument: GC-1\n";
    private const string Whole = """
        server: https://retention.example
        poll: 7
        token: shared
        folders:
          - folder: /data/Müller
            instrument: GC 1
            firstCarbon: 8
            include: ['*.cdf', '*.D']
            channel: [FID1A, 2]
          - folder: /data/--poll=1
            instrument: CE-1
            token: own
            poll: 2
        """;

    [Theory]
    [InlineData("utf-8", "\n")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("iso-8859-1", "\r\n")]
    public void Each_channel_is_a_watch_and_an_item_overrules_the_top(string encodingName, string lineEnd)
    {
        var encoding = Encoding.GetEncoding(encodingName);

        var all = Read([.. encoding.GetPreamble(), .. encoding.GetBytes(Whole.ReplaceLineEndings(lineEnd))]);

        Assert.Equal(
            [
                ("GC 1 [FID1A]", "/data/Müller", "shared", 7.0),
                ("GC 1 [2]", "/data/Müller", "shared", 7.0),
                ("CE-1", "/data/--poll=1", "own", 2.0),
            ],
            all.Select(one => (one.Label, one.Watch.Root, one.Token!, one.Watch.Poll.TotalSeconds))
        );
    }

    // The name is the start of what sha256sum gives for the folder, the instrument's id and the channel, each on a line.
    [Fact]
    public void A_spool_has_the_name_that_the_first_release_gave_it() =>
        Assert.Equal("/spools/watch/2c8242119c685b66", Assert.Single(Read(Item)).Watch.SpoolFolder);

    [Theory]
    [InlineData("server: http://a", "it needs one list 'folders:'")]
    [InlineData("folder: /data\nfolder: /other", "line 2: Duplicate key")]
    [InlineData("folders:\n- /data", "line 2: each item")]
    [InlineData("folders:\n- folder: /data", "line 2: this item needs 'instrument'")]
    [InlineData(Item + "  channels: [1, 2]", "line 4: 'channels' is not a key here. Did you mean 'channel'?")]
    [InlineData(Item + "  include: *.cdf", "single quotes")]
    [InlineData(Item + "  method: \"D:\\new\\terpenes.yaml\"", "line 4: 'method' holds a control character")]
    [InlineData(Item + "  method: \"D:\\Lab\"", "line 4: 'method' holds a control character")]
    [InlineData(Item + "  method:", "line 4: 'method' needs a value")]
    [InlineData(Item + "  method: [a, b]", "line 4: 'method' takes one value")]
    [InlineData(Item + "  settle: 2,5", "line 4: --settle takes a number")]
    [InlineData(Item + "  poll: 0", "line 4: --poll takes seconds")]
    [InlineData(Item + "  first-carbon: eight", "line 4: --first-carbon takes a whole number")]
    [InlineData(Item + "  first-carbon: 8\n  firstCarbon: 9", "line 5: 'first-carbon' is given twice")]
    [InlineData(Item + "  server: retention.example", "line 4: 'server' must be an address")]
    [InlineData(
        Item + "- {folder: /data/, instrument: gc-1}",
        "line 4: gc-1 would share its spool with GC-1 of line 2"
    )]
    [InlineData(Item + "  spool: /spool\n  channel: [0, 1]", "would share its spool")]
    [InlineData(Item + "- {folder: /data/2, instrument: GC-2}", "line 2: GC-1 would also get the runs in /data/2")]
    [InlineData(Item + "- {folder: /data, instrument: GC-2, include: b*}", "which line 4 gives to GC-2")]
    [InlineData(Item + "- {folder: /data/oils, instrument: GC-1, method: oils}", "would also get")]
    [InlineData(Item + "- {folder: /data/2, instrument: GC-2}\ninclude: '*.cdf'", "would also get")]
    public void A_mistake_is_refused_with_its_line_and_cause(string text, string expected)
    {
        var refusal = Assert.Throws<InputException>(() => Read(text));

        Assert.StartsWith("/agent.yaml: ", refusal.Message);
        Assert.Contains(expected, refusal.Message);
    }

    [Theory]
    [InlineData("- {folder: /data2, instrument: GC-2}")]
    [InlineData("- {folder: /data/2/runs, instrument: GC-2}\nexclude: '2'")]
    [InlineData("  include: a*\n- {folder: /data, instrument: GC-2, include: b*}")]
    [InlineData("  channel: front\n- {folder: /data, instrument: GC-2, channel: back}")]
    public void Items_may_share_a_folder_if_something_parts_their_runs(string second) =>
        Assert.Equal(2, Read(Item + second).Count);

    [Fact]
    public void Damaged_settings_are_read_or_refused_and_never_crash()
    {
        const string Marks = "\n\t :-[]{},*&!'\"\\#?|>%@=a0";
        var random = new Random(1);
        var refused = 0;
        for (var trial = 0; trial < 400; trial++)
        {
            var at = random.Next(Whole.Length - 2);
            var text = Whole.Remove(at, random.Next(3)).Insert(at, $"{Marks[random.Next(Marks.Length)]}");
            var fault = Record.Exception(() => Read(text));
            Assert.True(fault is null or InputException, $"{text}\n{fault}");
            refused += fault is null ? 0 : 1;
        }

        Assert.InRange(refused, 100, 399);
    }

    private static List<ConfiguredWatch> Read(string text) => Read(Encoding.UTF8.GetBytes(text));

    private static List<ConfiguredWatch> Read(byte[] content) =>
        AgentSettings.Read(new SourceFile("/agent.yaml", content), "/spools");
}
