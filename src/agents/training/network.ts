import * as tf from '@tensorflow/tfjs-core';
import { type Layer, layersOf, type Weights } from '../learned/weights.js';
import { type AdamState, adamStep } from './adam.js';

export interface NetworkState extends AdamState {
  values: Float32Array;
}

/**
 * Given the network's outputs for a batch, writes the loss's derivative by each of them into the zeroed `gradient`.
 * For each output, `jacobian` gives its derivatives by the inputs, laid out as those are.
 */
export type Loss = (outputs: Float32Array, gradient: Float32Array, jacobian: () => Float32Array[]) => void;

/**
 * A dense network on TensorFlow.js, with its optimiser. The backward pass is spelt out, because on wasm automatic
 * differentiation multiplies transposed matrices on a path that is ten times slower.
 */
export class Network {
  readonly weights: Weights;
  private readonly layers: Layer[];
  private readonly adam: AdamState;
  private readonly gradient: Float32Array;
  private outputGradient = new Float32Array(0);
  /** Each layer's matrix and biases, made again after the weights change. */
  private tensors: [tf.Tensor2D, tf.Tensor1D][] = [];

  constructor({ sizes, values }: Weights) {
    this.weights = { sizes, values: values.slice() };
    this.layers = layersOf(sizes);
    this.adam = { mean: new Float32Array(values.length), square: new Float32Array(values.length), updates: 0 };
    this.gradient = new Float32Array(values.length);
  }

  /** One row of outputs for each row of inputs. */
  predict(inputs: Float32Array): Float32Array {
    // An array returned from tidy would be searched for tensors, entry by entry.
    const outputs = tf.tidy(() => this.forward(inputs)[this.layers.length]);
    const values = outputs.dataSync() as Float32Array;
    outputs.dispose();
    return values;
  }

  /** The loss's gradient by the weights. The array is overwritten by the next call. */
  gradientOf(inputs: Float32Array, loss: Loss): Float32Array {
    tf.tidy(() => {
      const activations = this.forward(inputs);
      const outputs = activations[this.layers.length];
      if (this.outputGradient.length !== outputs.size) this.outputGradient = new Float32Array(outputs.size);
      loss(outputs.dataSync() as Float32Array, this.outputGradient.fill(0), () => this.jacobianAt(activations));
      let byOutputs = tf.tensor2d(this.outputGradient, outputs.shape);
      // A product with ones sums the rows several times faster than tf.sum does.
      const ones = tf.fill([1, outputs.shape[0]], 1);
      for (let depth = this.layers.length - 1; depth >= 0; depth--) {
        const { matrixAt, biasAt } = this.layers[depth];
        this.gradient.set(crossProduct(activations[depth], byOutputs).dataSync(), matrixAt);
        this.gradient.set(tf.matMul(ones, byOutputs).dataSync(), biasAt);
        if (depth > 0)
          byOutputs = tf.mul(tf.matMul(byOutputs, tf.transpose(this.tensors[depth][0])), tf.step(activations[depth]));
      }
    });
    return this.gradient;
  }

  /** One step down the loss. Returns the gradient's norm before clipping. */
  train(inputs: Float32Array, loss: Loss, rate: number, maxNorm: number): number {
    const norm = adamStep(this.weights.values, this.gradientOf(inputs, loss), this.adam, rate, maxNorm);
    this.dispose();
    return norm;
  }

  setValues(values: Float32Array): void {
    this.weights.values.set(values);
    this.dispose();
  }

  save(): NetworkState {
    return { values: this.weights.values, ...this.adam };
  }

  restore({ values, mean, square, updates }: NetworkState): void {
    this.setValues(values);
    this.adam.mean.set(mean);
    this.adam.square.set(square);
    this.adam.updates = updates;
  }

  /** Frees the tensors. The network stays usable. */
  dispose(): void {
    tf.dispose(this.tensors);
    this.tensors = [];
  }

  private jacobianAt(activations: tf.Tensor2D[]): Float32Array[] {
    const [rows, outputs] = activations[this.layers.length].shape;
    const transposes = this.tensors.map(([matrix]) => tf.transpose(matrix));
    const firing = activations.slice(1, -1).map((layer) => tf.step(layer));
    return Array.from({ length: outputs }, (_, output) => {
      const byInputs = tf.tidy(() => {
        let byLayer = tf.matMul(tf.fill([rows, 1], 1), tf.slice(transposes[firing.length], [output, 0], [1, -1]));
        for (let depth = firing.length - 1; depth >= 0; depth--)
          byLayer = tf.matMul(tf.mul(byLayer, firing[depth]), transposes[depth]);
        return byLayer;
      });
      return byInputs.dataSync() as Float32Array;
    });
  }

  /** The inputs, then each layer's outputs. */
  private forward(inputs: Float32Array): tf.Tensor2D[] {
    const { sizes, values } = this.weights;
    if (this.tensors.length === 0) {
      this.tensors = this.layers.map(({ inputs: rows, outputs, matrixAt, biasAt, end }) => [
        tf.keep(tf.tensor2d(values.slice(matrixAt, biasAt), [rows, outputs])),
        tf.keep(tf.tensor1d(values.slice(biasAt, end))),
      ]);
    }
    const activations = [tf.tensor2d(inputs, [inputs.length / sizes[0], sizes[0]])];
    for (const [depth, [matrix, bias]] of this.tensors.entries()) {
      const activation = depth < this.layers.length - 1 ? 'relu' : 'linear';
      activations.push(tf.fused.matMul({ a: activations[depth], b: matrix, bias, activation }) as tf.Tensor2D);
    }
    return activations;
  }
}

/** aᵀ b, transposing only the narrower of the two. */
function crossProduct(a: tf.Tensor2D, b: tf.Tensor2D): tf.Tensor2D {
  if (a.shape[1] <= b.shape[1]) return tf.matMul(tf.transpose(a), b);
  return tf.transpose(tf.matMul<tf.Tensor2D>(tf.transpose(b), a));
}
