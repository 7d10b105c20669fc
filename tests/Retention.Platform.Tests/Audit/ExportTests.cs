using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Retention.Contracts.Audit;
using Retention.Contracts.Streams;
using Retention.Science;
using Retention.Verification;
using Retention.Verification.Checks;

namespace Retention.Platform.Tests.Audit;

[Collection(OwnedServer.Collection)]
public sealed class ExportTests(OwnedServer owned) : IAsyncLifetime
{
    private static readonly AuditScope OneInstrument = new(null, Names.IdOf(Records.Instrument), Accounts: true);

    private OwnedStore store = null!;

    public async ValueTask InitializeAsync() => store = await owned.CopyAsync();

    public ValueTask DisposeAsync() => store.DisposeAsync();

    [Fact]
    public async Task A_changed_byte_in_any_member_shows_and_so_does_a_removed_added_or_doubled_one()
    {
        var members = Zips.Unpack(await store.ExportAsync(OneInstrument));
        var random = new Random(7);
        Assert.True((await VerifyAsync(Zips.Pack(members))).Intact);

        foreach (var (name, bytes) in members)
        {
            foreach (var place in (int[])[random.Next(bytes.Length), bytes.Length - 1])
            {
                byte[] changed = [.. bytes];
                changed[place] ^= 1;
                await AssertNamedAsync(name, new Dictionary<string, byte[]>(members) { [name] = changed });
            }
            await AssertNamedAsync(name, members.Where(member => member.Key != name));
        }
        await AssertNamedAsync("note.txt", members.Append(new("note.txt", [1])));
        await AssertNamedAsync("trail.html", members.Append(new("trail.html", [1])));
    }

    [Fact]
    public async Task A_damaged_archive_is_reported_and_never_crashes_the_verifier()
    {
        var archive = await store.ExportAsync(OneInstrument);
        var original = Zips.Unpack(archive);
        var random = new Random(7);

        for (var i = 0; i < 150; i++)
        {
            var damaged = i % 10 == 0 ? archive[..random.Next(archive.Length)] : [.. archive];
            // Half of the changes fall in the zip's directory, at its end.
            damaged[^random.Next(1, i % 2 == 0 ? damaged.Length : 3000)] ^= (byte)random.Next(1, 256);
            var fault = await Record.ExceptionAsync(async () =>
                Assert.True(
                    !(await VerifyAsync(damaged)).Intact
                        || Zips.Unpack(damaged).All(member => member.Value.SequenceEqual(original[member.Key]))
                )
            );
            Assert.True(fault is null or InputException, $"{i}: {fault}");
        }
    }

    [Fact]
    public async Task An_export_cannot_hide_a_removed_run_although_it_is_properly_signed()
    {
        await store.SignInThisCopyAsync();
        await store.TamperAsync("delete from mt_events where stream_id = @0", $"run/{owned.Records.Unsigned}");

        (await VerifyAsync(await store.ExportAsync(OneInstrument))).Shows(
            AuditCheck.Checkpoint,
            $"run/{owned.Records.Unsigned}",
            "has been removed"
        );
    }

    [Fact]
    public async Task An_export_that_is_redone_under_another_key_fails_against_the_key_that_the_inspector_holds()
    {
        var held = new PublicKey((await store.CheckpointAsync()).Key!);
        await store.RewriteAsync($"run/{owned.Records.Unsigned}", entry => entry with { Reason = null });
        await store.RotateAsync(afresh: true);

        (await VerifyAsync(await store.ExportAsync(OneInstrument), new(Key: held))).Shows(
            AuditCheck.Key,
            "checkpoints",
            held.Fingerprint
        );
    }

    [Fact]
    public async Task An_instruments_export_holds_its_raw_files_and_a_readable_trail_and_nothing_of_other_instruments()
    {
        var members = Zips.Unpack(await store.ExportAsync(OneInstrument with { Accounts = false }));
        var trail = Encoding.UTF8.GetString(members["trail.html"]);

        Assert.Equal(Traces.Sample(1), members[$"raw/{Sha.Of(Traces.Sample(1))}/signed.csv"]);
        Assert.Equal(Traces.Sample(2), members[$"raw/{Sha.Of(Traces.Sample(2))}/_b_oil.csv"]);
        Assert.Contains("Reason: &lt;script&gt;Mistyped", trail);
        Assert.Contains("Sample: oil 1 → oil 2", trail);
        Assert.DoesNotContain("<b>", trail);
        Assert.All(members.Values.Select(Encoding.UTF8.GetString), text =>
        {
            Assert.DoesNotContain(Records.OtherInstrument, text, StringComparison.OrdinalIgnoreCase);
            Assert.DoesNotContain("account/admin", text);
        });
    }

    /// <summary>Follows the steps of docs/inspector/export-format.md, with none of the product's code.</summary>
    [Fact]
    public async Task A_verifier_written_from_the_format_alone_accepts_an_export()
    {
        await store.RotateAsync();
        var members = Zips.Unpack(await store.ExportAsync(AuditScope.Everything));
        static string Hash(byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));
        static byte[] Bytes(JsonNode? text) => Encoding.UTF8.GetBytes((string)text!);
        string[] Lines(string name) => Encoding.UTF8.GetString(members[name]).Split('\n')[..^1];
        static void AssertSigned(string key, byte[] data, byte[] signature)
        {
            using var ecdsa = ECDsa.Create();
            ecdsa.ImportSubjectPublicKeyInfo(Convert.FromBase64String(key), out _);
            Assert.True(
                ecdsa.VerifyData(data, signature, HashAlgorithmName.SHA256, DSASignatureFormat.Rfc3279DerSequence)
            );
        }

        var manifest = JsonNode.Parse(members["manifest.json"])!;
        var pem = string.Concat(Lines("key.pem")[1..^1]);
        AssertSigned(pem, members["manifest.json"], members["manifest.sig"]);
        Assert.Equal(Hash(members["SHA256SUMS"]), (string?)manifest["members"]);
        Assert.Equal(
            members
                .Where(m => m.Key is not ("manifest.json" or "manifest.sig" or "SHA256SUMS"))
                .Select(m => $"{Hash(m.Value)}  {m.Key}"),
            Lines("SHA256SUMS")
        );

        var entries = new Dictionary<(string Stream, int Version), string>();
        foreach (var line in Lines("events.jsonl"))
        {
            var entry = JsonNode.Parse(line)!;
            var stream = (string)entry["stream"]!;
            var version = (int)entry["version"]!;
            Assert.Equal(version == 1 ? null : entries[(stream, version - 1)], (string?)entry["previous"]);
            entries.Add((stream, version), Hash(Encoding.UTF8.GetBytes(line)));
        }

        var previous = (string?)null;
        var key = (string?)null;
        var vouchedFor = new HashSet<string>();
        foreach (var line in Lines("checkpoints.jsonl").Select(text => JsonNode.Parse(text)!))
        {
            var statement = JsonNode.Parse((string)line["statement"]!)!;
            Assert.Equal(
                (previous, key ??= (string)statement["key"]!),
                ((string?)statement["previous"], (string)statement["key"]!)
            );
            AssertSigned(key, Bytes(line["statement"]), Convert.FromBase64String((string)line["signature"]!));
            Assert.Equal(
                statement["parts"]!.AsArray().Select(part => (string?)part!["hash"]),
                line["heads"]!.AsArray().Select(heads => Hash(Bytes(heads)))
            );
            foreach (
                var head in line["heads"]!
                    .AsArray()
                    .SelectMany(heads => ((string)heads!).Split('\n')[..^1])
                    .Select(text => text.Split(' ', 3))
            )
            {
                Assert.Equal(head[0], entries[(head[2], int.Parse(head[1], null))]);
                vouchedFor.Add(head[2]);
            }
            previous = Hash(Bytes(line["statement"]));
            key = (string?)statement["nextKey"] ?? key;
        }
        Assert.Equal(((string?)manifest["checkpoint"], pem), (previous, key));
        Assert.Equal(entries.Keys.Select(entry => entry.Stream).ToHashSet(), vouchedFor);
    }

    private static Task<Contracts.Audit.Verification> VerifyAsync(byte[] archive, VerifyOptions? options = null) =>
        ArchiveAudit.VerifyAsync(new MemoryStream(archive), options ?? new(), TestContext.Current.CancellationToken);

    private static async Task AssertNamedAsync(string name, IEnumerable<KeyValuePair<string, byte[]>> members)
    {
        var outcome = await VerifyAsync(Zips.Pack(members));
        Assert.False(outcome.Intact, name);
        Assert.Contains(name, outcome.Findings[0].Place);
    }
}
