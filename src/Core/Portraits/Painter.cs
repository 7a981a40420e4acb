using System.Runtime.InteropServices;
using System.Text;
using RdfDedup.Core.Similarity;
using RdfDedup.Core.Values;

namespace RdfDedup.Core.Portraits;

/// <summary>Makes portraits of dossiers. One painter serves one thread.</summary>
internal sealed class Painter(Vocabulary vocabulary)
{
    /// <summary>The mass of a word that one resource alone has.</summary>
    public const int RarestMass = 1000;

    /// <summary>Even what every resource has counts a little, so that a file of nothing but copies is one entity.</summary>
    private const int CommonestMass = 25;

    /// <summary>A word's grams overlap, and say much the same.</summary>
    private const float GramShare = 0.5f;

    /// <summary>
    /// Mass grows with information (power 1), and a little faster, but not as in a cosine (2), where one typo costs too much.
    /// </summary>
    private const float RarityPower = 1.5f;

    /// <summary>In a handful of resources, a word that all have is not known to be common.</summary>
    private const int UnseenResources = 30;

    private const int MostShortValues = 4;

    private readonly List<uint> _features = [];
    private readonly List<ulong> _entries = [];
    private readonly List<Field> _fields = [];
    private readonly StringBuilder _texts = new();
    private readonly int[] _massByCount = new int[vocabulary.Sampled + 2];

    /// <summary>Whether the sample had an entry's feature at most once.</summary>
    public static bool IsRarest(ulong entry) =>
        Entry.Mass(entry) >= (Features.IsGram(Entry.Feature(entry)) ? (int)(RarestMass * GramShare) : RarestMass);

    public Portrait Paint(Dossier dossier)
    {
        _entries.Clear();
        _fields.Clear();
        _texts.Clear();
        Outline outline = dossier.Outline;
        byte @class = vocabulary.Classes.Of(dossier);
        Fact[] facts = [.. dossier.Facts];
        Array.Sort(facts, static (a, b) => (a.Trail.Depth, a.Trail.Hash).CompareTo((b.Trail.Depth, b.Trail.Hash)));
        for (int start = 0, end; start < facts.Length && _fields.Count < Portrait.MostFields; start = end)
        {
            uint trail = facts[start].Trail.Hash;
            for (end = start; end < facts.Length && facts[end].Trail.Hash == trail;)
            {
                end++;
            }

            AddField(facts.AsSpan(start..end), vocabulary.NumberOf(outline.Side, @class, trail));
        }

        ulong[] entries = TermSet.From(CollectionsMarshal.AsSpan(_entries));
        return new Portrait(outline.Key, outline.Side, @class, entries, [.. _fields], _texts.ToString());
    }

    private void AddField(ReadOnlySpan<Fact> facts, int number)
    {
        Trail trail = facts[0].Trail;
        bool areShort = facts.Length <= MostShortValues && !trail.IsContext;
        _features.Clear();
        foreach (Fact fact in facts)
        {
            Features.Collect(fact, _features);
            areShort &= fact.Value is { Text.Length: > 0 and <= Likeness.LongestValue, Words.Length: <= Likeness.MostWords };
        }

        int total = 0;
        foreach (uint feature in Features.Distinct(_features))
        {
            int count = vocabulary.CountOf(feature);

            // A neighbour that nothing else links to may well be a duplicate itself, so its IRI tells nothing either way.
            if (count > 1 || !trail.IsIdentity)
            {
                int mass = Features.IsGram(feature) ? (int)(MassOf(count) * GramShare) : MassOf(count);
                _entries.Add(Entry.Of(feature, _fields.Count, mass));
                total += mass;
            }
        }

        if (total == 0)
        {
            return;
        }

        int start = _texts.Length;
        foreach (Fact fact in areShort ? facts : [])
        {
            _texts.Append(fact.Value.Text).Append('\n');
        }

        ValueKind kind = number >= 0 ? vocabulary.Fields[number].Kind : facts[0].Value.Kind;
        int length = Math.Max(0, _texts.Length - start - 1);
        _fields.Add(new Field(
            trail.Hash, total, (short)number, (ushort)start, (ushort)length, (byte)trail.Depth, trail.IsContext, trail.IsIdentity, kind));
    }

    private int MassOf(int count)
    {
        ref int mass = ref _massByCount[count];
        if (mass == 0)
        {
            double resources = vocabulary.Sampled + UnseenResources;
            mass = Math.Max(CommonestMass, (int)(RarestMass * Math.Pow(Math.Log(resources / count) / Math.Log(resources), RarityPower)));
        }

        return mass;
    }
}
